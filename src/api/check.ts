import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../compiler/compile.js';
import type { Missing } from '../compiler/report.js';
import type { WorkflowDocument } from '../document/document.js';
import { absolutePath } from '../support/paths.js';
import type { Problem } from '../support/problem.js';
import { assembliesIn, compileAsPart, homeOf, isPart } from './parts.js';
import { prepare, SharedReading, type Prepared, type SourceSettings } from './prepare.js';
import { WorkflowError } from './workflow-error.js';

export interface FileReport {
  readonly file: string;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly missing: readonly Missing[];
  /** The files in which it was checked, if it is only ever included. */
  readonly includedIn?: readonly string[];
}

/** The file itself, or the workflows under a folder, leaving out hidden folders and installed packages. */
export function workflowFilesAt(path: string): string[] {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory() !== true) return [path];
  const entries = readdirSync(path, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
    if (entry.isDirectory()) return workflowFilesAt(join(path, entry.name));
    return /\.bonsai$/i.test(entry.name) ? [join(path, entry.name)] : [];
  });
}

/** Builds each file without running it. */
export async function checkFiles(files: readonly string[], settings: SourceSettings): Promise<FileReport[]> {
  const shared = new SharedReading();
  const reports = new Map<string, FileReport>();
  const readable = new Map<string, Prepared>();
  for (const file of files) {
    try {
      const folder = homeOf(absolutePath('.', file));
      readable.set(file, await prepare(file, { ...settings, folder, forCheck: true }, shared));
    } catch (error) {
      if (!(error instanceof WorkflowError)) throw error;
      reports.set(file, { file, errors: error.problems, warnings: [], missing: [] });
    }
  }

  const included = new Set([...readable.values()].flatMap(({ sources }) => sources.includedDocuments));
  const assemblies = assembliesIn(readable.values());
  const checkedIn = new Map<WorkflowDocument, string[]>();
  // Files that nothing includes go first. Any that they do not reach, as in a cycle, are then checked by themselves.
  const inOrder = [...readable].sort(
    ([, a], [, b]) => Number(included.has(a.document)) - Number(included.has(b.document)),
  );
  for (const [file, prepared] of inOrder) {
    const includedIn = checkedIn.get(prepared.document);
    reports.set(
      file,
      includedIn ? { file, errors: [], warnings: [], missing: [], includedIn } : checkOne(file, prepared, assemblies),
    );
    if (includedIn !== undefined) continue;
    for (const document of new Set(prepared.sources.includedDocuments)) {
      checkedIn.set(document, [...(checkedIn.get(document) ?? []), file]);
    }
  }
  return files.map((file) => reports.get(file)!);
}

function checkOne(file: string, prepared: Prepared, assemblies: ReadonlySet<string>): FileReport {
  const alone = compile(prepared.document, prepared.sources);
  const needsMore = alone.errors.length > 0 && isPart(absolutePath('.', file), alone, assemblies);
  const { errors, warnings, missing } = needsMore ? compileAsPart(prepared, alone) : alone;
  return { file, errors, warnings, missing };
}
