import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile } from '../compiler/compile.js';
import { realPathOf, Sources } from '../compiler/sources.js';
import type { WorkflowDocument } from '../document/document.js';
import { parseDocument, readDocument } from '../document/read-document.js';
import { Cache } from '../project/cache.js';
import { Project } from '../project/project.js';
import type { SourceSettings } from '../project/settings.js';
import { ShohinError } from '../support/errors.js';
import { absolutePath, respelled } from '../support/paths.js';
import { problemInFile } from '../support/problem.js';
import { PROVIDERS } from './providers.js';
import { WorkflowError } from './workflow-error.js';

export type { SourceSettings };

/** A path, a file URL, or a workflow's XML, alone or as `{ text }`. */
export type WorkflowSource = string | URL | { readonly text: string; readonly file?: string };

/** What is kept from one workflow to the next, by a caller that loads many. */
export class SharedReading {
  readonly documents = new Map<string, WorkflowDocument>();
  readonly cache = new Cache();
}

export interface Prepared {
  readonly document: WorkflowDocument;
  readonly sources: Sources;
  readonly project: Project;
}

/** Reads a workflow and all that it includes, and loads the packages that they use. */
export async function prepare(
  source: WorkflowSource,
  settings: SourceSettings & {
    readonly properties?: Readonly<Record<string, unknown>>;
    readonly pathsFrom?: string;
  } = {},
  { documents, cache }: SharedReading = new SharedReading(),
): Promise<Prepared> {
  const { document, path } = open(source, documents);
  const project = new Project(resolve(settings.folder ?? dirname(path)), settings, cache);
  const sources = new Sources({
    folder: project.folder,
    providers: PROVIDERS.map((provide) => provide(project)),
    documents,
  });
  await sources.gather(document);
  if (sources.hasSettableInclude) {
    // Only a build shows which files the properties point the includes at.
    const { properties, pathsFrom } = settings;
    do compile(document, sources, { properties, pathsFrom });
    while (await sources.gatherLateIncludes());
  }
  return { document, sources, project };
}

function open(
  source: WorkflowSource,
  documents: Map<string, WorkflowDocument>,
): { document: WorkflowDocument; path: string } {
  const given = source instanceof URL ? fileURLToPath(source) : source;
  const { text, file = 'workflow.bonsai' } =
    typeof given !== 'string' ? given : /^\s*</.test(given) ? { text: given } : { text: undefined, file: given };
  try {
    if (text !== undefined) return { document: parseDocument(text, file), path: resolve(file) };
    const path = respelled(absolutePath('.', file));
    const key = realPathOf(path);
    if (!documents.has(key)) documents.set(key, readDocument(path, file));
    return { document: documents.get(key)!, path };
  } catch (error) {
    throw error instanceof ShohinError ? new WorkflowError([problemInFile(file, error)]) : error;
  }
}
