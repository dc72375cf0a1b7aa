import { existsSync } from 'node:fs';
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isInside, shownPath } from '../support/paths.js';
import { JobFolder } from './folder.js';
import type { FileStamp, Order, Report } from './records.js';
import { stampOf, statsOf } from './stamps.js';

/** Notes what one job reads and writes, and keeps it from writing where another job might. */
export class JobFiles {
  private readonly inputs = new Map<string, FileStamp>();
  /** Where each path that was written really went. */
  private readonly outputs = new Map<string, string>();
  /** A user's operator may open a path that it was given without asking the run. */
  private readonly given: FileStamp[];
  private readonly batchFolder: string;

  constructor(
    private readonly order: Order,
    private readonly log: (message: string) => void,
  ) {
    this.batchFolder = resolve(order.folder, '..', '..');
    this.given = order.paths.filter(existsSync).map((path) => stampOf(path, this.batchFolder));
  }

  /** Gives the path to use. */
  readonly place = (path: string, use: 'read' | 'write'): string => {
    if (use === 'write' && !this.outputs.has(path)) this.outputs.set(path, this.placeOutput(path));
    if (this.outputs.has(path)) return this.outputs.get(path)!;
    const moved = this.insideFolder(path);
    if ([...this.outputs.values()].some((output) => isInside(output, moved)) && existsSync(moved)) return moved;
    this.noteInput(path);
    return path;
  };

  report(error: string | undefined): Report {
    const { folder, ownPaths } = this.order;
    const written = [...this.outputs.values()];
    const isOwnWork = (stamp: FileStamp): boolean =>
      ownPaths.includes(stamp.path) && !isDeepStrictEqual(stamp, stampOf(stamp.path, this.batchFolder));
    const read = [...this.inputs.values()].filter(
      ({ path }) => !written.some((output) => isInside(path, output) && !isInside(this.batchFolder, output)),
    );
    return {
      inputs: [...read, ...this.given.filter((stamp) => !this.inputs.has(stamp.path) && !isOwnWork(stamp))],
      outputs: written.filter(existsSync).map((path) => (isInside(folder, path) ? relative(folder, path) : path)),
      error,
    };
  }

  /** Before it is read, so that a change during the job shows. */
  private noteInput(path: string): void {
    if (this.inputs.has(path) || isInside(this.order.folder, path)) return;
    this.inputs.set(path, stampOf(path, this.batchFolder));
  }

  private placeOutput(path: string): string {
    const stats = statsOf(path);
    const isDevice = stats !== undefined && !stats.isFile() && !stats.isDirectory();
    if (isInside(this.order.folder, path) || isDevice) return path;
    if (this.order.ownPaths.some((given) => comesOf(given, path))) {
      if (stats === undefined) new JobFolder(this.order.folder).noteMade(path);
      return path;
    }
    const moved = this.insideFolder(path);
    this.log(`Other jobs might write ${shownPath(path)} too, so this one writes ${shownPath(moved)}.`);
    return moved;
  }

  private insideFolder(path: string): string {
    const { workflow, folder } = this.order;
    if (isInside(dirname(workflow), path)) return join(folder, relative(dirname(workflow), path));
    return join(folder, dirname(path).replaceAll(':', ''), basename(path));
  }
}

/** Whether it is the given path, is inside it, or is that with a count, a time or a key that a writer has added. */
function comesOf(given: string, path: string): boolean {
  const extension = extname(given);
  const stem = given.slice(0, given.length - extension.length);
  const isSuffixed =
    path.startsWith(stem) && path.endsWith(extension) && /^[\d_][^\\/]*$/.test(path.slice(stem.length));
  return isSuffixed || isInside(given, path);
}
