import {
  closeSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
  type Stats,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { causeOf, ShohinError } from './errors.js';
import { realPathOf } from './file-identity.js';
import { checkPath } from './path-limits.js';
import { makeFolder, shownPath } from './paths.js';

const COPY_BYTES = 1 << 20;
const MOST_RESTORED_BYTES = 1 << 26;
const PERMISSIONS = 0o7777;
/** What a rename gives when the file can still be written: it is open on Windows, or mounted into a container. */
const CANNOT_RENAME = ['EPERM', 'EACCES', 'EBUSY', 'EXDEV'];

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

export function writeAll(descriptor: number, bytes: Uint8Array, position: number | null): void {
  for (let done = 0; done < bytes.length;) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done);
  }
}

/**
 * Gives an open file `size` new bytes in place of its own. `copy` writes a stretch of them. Those past the old end go
 * first, so that a disk with no room for them is found out while the old content is still whole.
 */
export function overwriteInPlace(descriptor: number, size: number, copy: (start: number, end: number) => void): void {
  const oldSize = fstatSync(descriptor).size;
  const covered = Buffer.allocUnsafe(Math.min(size, oldSize, MOST_RESTORED_BYTES));
  const kept = covered.subarray(0, readSync(descriptor, covered, 0, covered.length, 0));
  try {
    if (size > oldSize) copy(oldSize, size);
    copy(0, Math.min(size, oldSize));
  } catch (cause) {
    ftruncateSync(descriptor, oldSize);
    writeAll(descriptor, kept, 0);
    throw cause;
  }
  ftruncateSync(descriptor, size);
}

/**
 * The new content of a file, kept beside it until `commit`, so that the file holds the old content or the new and never
 * a part. Links to it still lead to it, and it keeps its owner and permissions.
 */
export class FileDraft {
  /** Where the content is until it is committed. */
  readonly draftPath: string;
  private readonly target: string;
  private readonly old: Stats | undefined;
  private descriptor: number | undefined;
  private size = 0;

  constructor(private readonly path: string) {
    checkPath(path, 'write');
    this.old = this.attempt(() => statSync(path, { throwIfNoEntry: false }));
    this.target = this.isStream ? path : realPathOf(path);
    // A file that may not be written may not be replaced either.
    if (this.old?.isFile() || this.old?.isDirectory()) this.attempt(() => closeSync(openSync(this.target, 'r+')));
    const name = `.${basename(this.target).slice(0, 60)}.${Math.random().toString(36).slice(2, 8)}.tmp`;
    this.draftPath = this.attempt(() => {
      if (this.old === undefined) makeFolder(dirname(this.target));
      try {
        if (!this.isStream) return this.create(join(dirname(this.target), name));
      } catch (cause) {
        if (this.old === undefined || !CANNOT_RENAME.includes(codeOf(cause))) throw cause;
      }
      return this.create(join(tmpdir(), name));
    });
  }

  get isEmpty(): boolean {
    return this.size === 0;
  }

  /** Adds to the end, or writes at `position`. If it fails, the draft is discarded. */
  write(content: string | Uint8Array, position: number = this.size): void {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    this.attempt(() => writeAll(this.descriptor!, bytes, position));
    this.size = Math.max(this.size, position + bytes.length);
  }

  commit(): void {
    this.attempt(() => this.takesThePlace() || this.copyOver());
    this.discard();
  }

  /** Leaves the file as it was. It may be called at any time, and more than once. */
  discard(): void {
    if (this.descriptor === undefined) return;
    this.keepAside();
    rmSync(this.draftPath, { force: true });
  }

  /** Leaves the file as it was, and the draft at `draftPath`. */
  keepAside(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** A device or a pipe, such as /dev/stdout. */
  private get isStream(): boolean {
    return this.old !== undefined && !this.old.isFile();
  }

  private create(path: string): string {
    this.descriptor = openSync(path, 'wx+', this.old === undefined ? 0o666 : 0o600);
    return path;
  }

  /** False if a rename would not do: other names would keep the old content, or the owner would change. */
  private takesThePlace(): boolean {
    const { old } = this;
    const descriptor = this.descriptor!;
    if (old !== undefined && (this.isStream || old.nlink > 1)) return false;
    try {
      if (old !== undefined) {
        const made = fstatSync(descriptor);
        if (made.uid !== old.uid || made.gid !== old.gid) fchownSync(descriptor, old.uid, old.gid);
        fchmodSync(descriptor, old.mode & PERMISSIONS);
      }
      renameSync(this.draftPath, this.target);
      return true;
    } catch (cause) {
      if (old !== undefined && [...CANNOT_RENAME, 'ENOTSUP', 'EINVAL'].includes(codeOf(cause))) return false;
      throw cause;
    }
  }

  private copyOver(): void {
    const target = openSync(this.target, this.isStream ? 'w' : 'r+');
    const chunk = Buffer.allocUnsafe(Math.min(this.size, COPY_BYTES));
    const copy = (start: number, end: number): void => {
      for (let at = start; at < end;) {
        const length = readSync(this.descriptor!, chunk, 0, Math.min(chunk.length, end - at), at);
        if (length === 0) throw new Error('its draft was cut short');
        writeAll(target, chunk.subarray(0, length), this.isStream ? null : at);
        at += length;
      }
    };
    try {
      if (this.isStream) copy(0, this.size);
      else overwriteInPlace(target, this.size, copy);
    } finally {
      closeSync(target);
    }
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      this.discard();
      const file = shownPath(this.path);
      throw new ShohinError('unwritable-file', `cannot write the file: ${causeOf(cause)}`, { file, cause });
    }
  }
}

/** Replaces the file, or makes it and its folder, as a `FileDraft` does. */
export function writeWholeFile(path: string, content: string | Uint8Array): void {
  const draft = new FileDraft(path);
  draft.write(content);
  draft.commit();
}
