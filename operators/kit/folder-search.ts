import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { causeOf, ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';

export type EntryKind = 'files' | 'folders' | 'both';

export interface Search {
  readonly pattern: string;
  readonly kind: EntryKind;
  readonly recursive: boolean;
}

const PATTERN_PARTS = /\*+\.$|\*+|\?|\.(?=[*?])|[^]/g;

function translate(part: string, offset: number, pattern: string): string {
  if (part.startsWith('*')) return part.endsWith('.') ? '[^.]*' : '.*';
  if (part === '?') return '(?:[^.]|(?=\\.|$))';
  if (part === '.' && /[*?]/.test(pattern[offset + 1] ?? '')) return '(?:\\.|$)';
  return part.replace(/[\\^$.+()[\]{}|]/, '\\$&');
}

/** Windows' wildcards: letter case is ignored, `*.*` needs no dot, and `?` may match nothing before a dot or the end. */
export function searchPatternOf(pattern: string): RegExp {
  const source = pattern === '' || pattern === '.' ? '.*' : pattern.replace(PATTERN_PARTS, translate);
  return new RegExp(`^${source}$`, 'is');
}

/** In the order that NTFS keeps them, so that a run does not depend on the file system. */
function entriesOf(folder: string): Dirent[] {
  const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);
  try {
    return readdirSync(folder, { withFileTypes: true }).sort(
      (a, b) => compare(a.name.toUpperCase(), b.name.toUpperCase()) || compare(a.name, b.name),
    );
  } catch (cause) {
    throw new ShohinError('unreadable-file', `cannot list the folder ${shownPath(folder)}: ${causeOf(cause)}`, {
      cause,
    });
  }
}

function isFolder(entry: Dirent, path: string): boolean {
  if (!entry.isSymbolicLink()) return entry.isDirectory();
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Each match as the names that lead to it from `root`, level by level. */
export function* searchFolder(root: string, { pattern, kind, recursive }: Search): Generator<string[]> {
  const matcher = searchPatternOf(pattern);
  const pending = [{ names: [] as string[], ancestors: [] as string[] }];
  for (const { names, ancestors } of pending) {
    const folder = join(root, ...names);
    const entries = entriesOf(folder);
    const place = realpathSync(folder);
    // A link back to a folder above would be followed for ever.
    if (ancestors.includes(place)) continue;
    for (const entry of entries) {
      const found = [...names, entry.name];
      const entryKind = isFolder(entry, join(folder, entry.name)) ? 'folders' : 'files';
      if (recursive && entryKind === 'folders') pending.push({ names: found, ancestors: [...ancestors, place] });
      if ((kind === 'both' || kind === entryKind) && matcher.test(entry.name)) yield found;
    }
  }
}
