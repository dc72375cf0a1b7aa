import { join } from 'node:path';
import { entriesOf } from '../support/folder-entries.js';
import type { Cache } from './cache.js';

export const MAX_SEARCHED_FOLDERS = 20_000;
const MAX_DEPTH = 12;
const NOT_SOURCE = /^(\..*|node_modules|bin|obj|venv|site-packages|__pycache__)$/i;

export interface FoundFile {
  readonly path: string;
  /** Files that are equally far from where the search began have the same number, and nearer ones a lower. */
  readonly distance: number;
}

interface Listing {
  readonly folder: string;
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

/** The files under some folders, nearest first. It is the only search that is made of a user's project. */
export class FileIndex {
  /** False if the search stopped at its limit. */
  isComplete = true;
  private readonly listings: { readonly listing: Listing; readonly distance: number }[] = [];

  /** Goes breadth first from each of `starts` in turn, so that a deep folder of data comes after the source. */
  static of(starts: readonly string[], cache: Cache): FileIndex {
    return cache.remember(`index ${starts.join('\0')}`, () => new FileIndex(starts, cache));
  }

  private constructor(starts: readonly string[], cache: Cache) {
    const seen = new Set<string>();
    starts.forEach((start, position) => {
      // Each start has its share, so that a big folder nearby cannot hide what is further up.
      const limit = seen.size + (MAX_SEARCHED_FOLDERS - seen.size) / (starts.length - position);
      let ring: readonly string[] = [start];
      for (let depth = 0; depth <= MAX_DEPTH; depth++) {
        ring = ring.flatMap((folder) => {
          if (seen.has(folder)) return [];
          if (seen.size >= limit) return ((this.isComplete = false), []);
          seen.add(folder);
          const listing = listingOf(folder, cache);
          this.listings.push({ listing, distance: position * (MAX_DEPTH + 1) + depth });
          return listing.folders;
        });
      }
    });
  }

  /** The files whose own names match. */
  find(name: RegExp): FoundFile[] {
    return this.listings.flatMap(({ listing: { folder, files }, distance }) =>
      files.filter((file) => name.test(file)).map((file) => ({ path: join(folder, file), distance })),
    );
  }
}

export function listingOf(folder: string, cache: Cache): Listing {
  return cache.remember(`listing ${folder}`, () => {
    const entries = entriesOf(folder);
    const files = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
    // Bonsai installs NuGet's packages beside its configuration.
    const isInstalled = (name: string): boolean =>
      /^packages$/i.test(name) && files.some((file) => /^(bonsai|nuget)\.config$/i.test(file));
    const inner = entries.filter(
      (entry) => entry.isDirectory() && !NOT_SOURCE.test(entry.name) && !isInstalled(entry.name),
    );
    return { folder, files, folders: inner.map(({ name }) => join(folder, name)) };
  });
}
