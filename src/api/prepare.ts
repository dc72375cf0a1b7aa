import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { allStandardPackages, standardPackages } from '../../operators/index.js';
import type { PackageSource } from '../compiler/catalog.js';
import type { OperatorDefinition } from '../compiler/define-operator.js';
import { realPathOf, Sources } from '../compiler/sources.js';
import type { WorkflowDocument } from '../document/document.js';
import { parseDocument, readDocument } from '../document/read-document.js';
import { findEnvironment, packageIncludesFor } from '../environment/index.js';
import { ShohinError } from '../support/errors.js';
import { absolutePath, respelled } from '../support/paths.js';
import { problemInFile } from '../support/problem.js';
import type { Type } from '../dotnet/index.js';
import { Extensions } from './extensions.js';
import { WorkflowError } from './workflow-error.js';

/** A path, a file URL, or a workflow's XML, alone or as `{ text }`. */
export type WorkflowSource = string | URL | { readonly text: string; readonly file?: string };

/** Where a workflow's operators and includes come from. */
export interface SourceSettings {
  /** What the workflow's relative paths start from. By default its folder, or for XML the working directory. */
  readonly folder?: string;
  /** Your own operators and types. They come before the standard ones. */
  readonly operators?: readonly (OperatorDefinition | Type | object)[];
  /** Modules, or folders of them, that export operators. */
  readonly lib?: readonly string[];
  /** Whether to run the modules in `Extensions/` and operator packages from npm, where it needs them. True by default. */
  readonly extensions?: boolean;
  /** Schemas to derive operators from, each as `FILE` or `FILE=Namespace`, in place of searching for them. */
  readonly schemas?: readonly string[];
  /** Whether deserializers also check bounds, patterns and unknown keys. */
  readonly strictSchemas?: boolean;
  /** Folders of source for includes from packages, by assembly name. */
  readonly packageSources?: Readonly<Record<string, string>>;
  /** Whether to use the nearest `.bonsai` folder above the workflow. True by default. */
  readonly environment?: boolean;
  /** Told of slow steps, such as a download. */
  readonly onLog?: (message: string) => void;
  /** @internal Also looks for what only `shohin check` warns of. */
  readonly forCheck?: boolean;
}

/** What is kept from one workflow to the next, by a caller that loads many. */
export class SharedReading {
  readonly documents = new Map<string, WorkflowDocument>();
  readonly cache = new Map<string, unknown>();
}

export interface Prepared {
  readonly document: WorkflowDocument;
  readonly sources: Sources;
}

/** Reads a workflow and all that it includes, and loads the packages that they use. */
export async function prepare(
  source: WorkflowSource,
  settings: SourceSettings = {},
  { documents, cache }: SharedReading = new SharedReading(),
): Promise<Prepared> {
  const { document, path } = open(source, documents);
  const folder = resolve(settings.folder ?? dirname(path));
  const { environment: useEnvironment = true, packageSources = {}, onLog: log = (): void => undefined } = settings;
  const extensions = new Extensions(folder, useEnvironment ? findEnvironment(folder) : undefined);
  const given = await extensions.given(settings.operators ?? [], settings.lib ?? []);
  const schemaFiles = (settings.schemas ?? []).map(parseSchemaSetting);
  const schemas: PackageSource = async (request) => {
    const { schemaPackages } = await import('../../operators/schema/index.js');
    return schemaPackages(request, {
      folder,
      schemas: schemaFiles,
      strictSchemas: settings.strictSchemas ?? false,
      extensionExports: extensions.otherExports,
      cache,
      warnsOfDefaults: settings.forCheck === true,
    });
  };
  const sources = new Sources({
    folder,
    packages: [
      standardPackages,
      ...(settings.extensions === false ? [] : [extensions.installed, extensions.beside]),
      schemas,
    ],
    packageIncludes: packageIncludesFor({ folder, packageSources, useEnvironment, cache, log }),
    documents,
  });
  for (const operatorPackage of given) sources.catalog.add(operatorPackage);
  await sources.gather(document);
  // An include whose path is set later is read without waiting, so whatever it uses must be here already.
  if (document.text.includes('<Property Name="Path"') && sources.includedDocuments.length > 0) {
    for (const operatorPackage of await allStandardPackages()) sources.catalog.add(operatorPackage);
  }
  return { document, sources };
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

function parseSchemaSetting(setting: string): { file: string; namespace?: string } {
  const [, file, namespace] = /^(.*?)(?:=([\w.]+))?$/s.exec(setting)!;
  const path = absolutePath('.', file);
  if (!existsSync(path)) throw new ShohinError('unreadable-file', 'there is no such schema', { file });
  return { file: path, namespace };
}
