import { join } from 'node:path';
import { entriesOf } from '../folders.js';

export const MAX_SEARCHED_FOLDERS = 20_000;
const MAX_DEPTH = 12;
const NOT_SOURCE = /^(\..*|node_modules|bin|obj|__pycache__)$/;

export interface SourceTree {
  /** Every workflow and C# project file, shallowest first. */
  readonly files: readonly string[];
  /** False if the search stopped at its limit. */
  readonly isComplete: boolean;
}

/** Breadth first, so that a deep folder of data cannot use up the limit before the source is seen. */
export function scanSourceTree(root: string): SourceTree {
  const files: string[] = [];
  const queue = [{ folder: root, depth: 0 }];
  for (const [searched, { folder, depth }] of queue.entries()) {
    if (searched === MAX_SEARCHED_FOLDERS) return { files, isComplete: false };
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) {
        if (/.\.(bonsai|csproj)$/i.test(entry.name)) files.push(path);
      } else if (depth < MAX_DEPTH && !NOT_SOURCE.test(entry.name)) queue.push({ folder: path, depth: depth + 1 });
    }
  }
  return { files, isComplete: true };
}
