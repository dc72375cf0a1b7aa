import { readdirSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const MOST_FOLDERS = 64;
/** Sorts after every character of a name. */
const LAST_CHARACTER = '\uffff';

/** When the folder's entries last changed, or undefined if it is not there. */
function stampOf(folder: string): bigint | undefined {
  try {
    return statSync(folder, { bigint: true, throwIfNoEntry: false })?.mtimeNs;
  } catch {
    return undefined;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function leadsToFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** How many of the sorted `texts` come before `text`. */
function rankOf(texts: readonly string[], text: string): number {
  let [low, high] = [0, texts.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (texts[middle] < text) low = middle + 1;
    else high = middle;
  }
  return low;
}

class Listing {
  /** By their lower case. */
  readonly names = new Map<string, string>();
  private readonly files = new Set<string>();
  /** For each extension asked for: its files without it, in lower case and sorted. */
  private readonly stems = new Map<string, string[]>();

  constructor(
    folder: string,
    public stamp: bigint,
  ) {
    for (const entry of entriesOf(folder)) {
      this.add(entry.name, entry.isSymbolicLink() ? leadsToFolder(join(folder, entry.name)) : entry.isDirectory());
    }
  }

  add(name: string, isFolder: boolean): void {
    const lower = name.toLowerCase();
    if (!this.names.has(lower)) this.names.set(lower, name);
    if (isFolder || this.files.has(name)) return;
    this.files.add(name);
    for (const [extension, stems] of this.stems) {
      const stem = lower.slice(0, lower.length - extension.length);
      if (lower.endsWith(extension)) stems.splice(rankOf(stems, stem), 0, stem);
    }
  }

  count(start: string, extension: string): number {
    let stems = this.stems.get(extension);
    if (stems === undefined) {
      const names = Array.from(this.files, (name) => name.toLowerCase()).filter((name) => name.endsWith(extension));
      this.stems.set(extension, (stems = names.map((name) => name.slice(0, name.length - extension.length)).sort()));
    }
    return rankOf(stems, start + LAST_CHARACTER) - rankOf(stems, start);
  }
}

/**
 * What a run knows of the folders that it writes in. Its own new files are added, so that a file for each trial does
 * not list the folder each time. A folder that anyone else has changed is listed again.
 */
export class FolderListings {
  private readonly listings = new Map<string, Listing>();

  /** The name in `folder` that is `name` in some letter case. */
  find(folder: string, name: string): string | undefined {
    return this.listingOf(folder)?.names.get(name.toLowerCase());
  }

  /** How many files match `start*extension`, in any letter case. */
  count(folder: string, start: string, extension: string): number {
    return this.listingOf(folder)?.count(start.toLowerCase(), extension.toLowerCase()) ?? 0;
  }

  forget(folder: string): void {
    this.listings.delete(folder);
  }

  /** Calls `make`, which makes the file at `path`, and any folders that lead to it. */
  making<Result>(path: string, make: () => Result): Result {
    const known: [entry: string, listing: Listing][] = [];
    for (let entry = path; dirname(entry) !== entry; entry = dirname(entry)) {
      const listing = this.listings.get(dirname(entry));
      if (listing !== undefined && listing.stamp === stampOf(dirname(entry))) known.push([entry, listing]);
    }
    const result = make();
    for (const [entry, listing] of known) {
      listing.add(basename(entry), entry !== path);
      listing.stamp = stampOf(dirname(entry)) ?? -1n;
    }
    return result;
  }

  private listingOf(folder: string): Listing | undefined {
    const { listings } = this;
    const stamp = stampOf(folder);
    const known = listings.get(folder);
    listings.delete(folder);
    if (stamp === undefined) return undefined;
    if (listings.size >= MOST_FOLDERS) listings.delete(listings.keys().next().value!);
    const listing = known?.stamp === stamp ? known : new Listing(folder, stamp);
    listings.set(folder, listing);
    return listing;
  }
}
