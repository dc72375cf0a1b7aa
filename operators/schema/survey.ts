import { readdirSync } from 'node:fs';
import type { Dirent } from 'node:fs';
import { join } from 'node:path';
import { foldersUpFrom, projectRootOf } from '../../src/support/project-root.js';

const MAX_FOLDERS = 2000;
const MAX_DEPTH_BELOW = 4;
const SKIPPED_FOLDERS = /^(\..*|node_modules|bin|obj|packages|venv|site-packages|__pycache__)$/i;
const NOT_SCHEMAS = /^(package(-lock)?|[jt]sconfig(\..*)?|launchSettings)\.json$/i;

export interface Found {
  readonly path: string;
  /** Files at the same distance from the workflow have the same number, and nearer ones a lower. */
  readonly distance: number;
}

/** The files around a workflow that may be schemas, and the C# files that may have been generated from them. */
export interface Survey {
  readonly documents: readonly Found[];
  /** By the file's name without `.Generated.cs` or `.cs`. */
  readonly sourcesByName: ReadonlyMap<string, readonly string[]>;
}

/** A folder's entries, or none if it cannot be read. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Looks in `Extensions/`, then in the folder and below it, then likewise from each folder up to the project's root. */
export function surveyAround(folder: string, list: (folder: string) => readonly Dirent[]): Survey {
  const upward = foldersUpFrom(folder);
  const extensions = list(upward[0]).filter(({ name }) => name.toLowerCase() === 'extensions');
  const starts = [
    ...extensions.map(({ name }) => join(upward[0], name)),
    ...upward.slice(0, upward.indexOf(projectRootOf(folder)) + 1),
  ];
  const documents: Found[] = [];
  const sourcesByName = new Map<string, string[]>();
  const seen = new Set<string>();
  let distance = 0;

  const note = (path: string, name: string): void => {
    if (/\.(json|ya?ml)$/i.test(name) && !NOT_SCHEMAS.test(name)) documents.push({ path, distance });
    const stem = /^(.+?)(\.Generated)?\.cs$/.exec(name)?.[1];
    if (stem !== undefined) sourcesByName.set(stem, [...(sourcesByName.get(stem) ?? []), path]);
  };

  starts.forEach((start, index) => {
    // Each start has its share, so that a big data folder nearby cannot hide the schemas further up.
    const limit = seen.size + (MAX_FOLDERS - seen.size) / (starts.length - index);
    let ring = [start];
    for (let depth = 0; depth <= MAX_DEPTH_BELOW; depth++, distance++) {
      ring = ring.flatMap((current) => {
        if (seen.has(current) || seen.size >= limit) return [];
        seen.add(current);
        const entries = list(current);
        for (const entry of entries) if (!entry.isDirectory()) note(join(current, entry.name), entry.name);
        const inner = entries.filter((entry) => entry.isDirectory() && !SKIPPED_FOLDERS.test(entry.name));
        return inner.map(({ name }) => join(current, name));
      });
    }
  });
  return { documents, sourcesByName };
}
