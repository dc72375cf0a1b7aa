import type { Readable } from 'node:stream';
import type { Observable } from 'rxjs';
import type { Clock } from './clock.js';
import type { RunFiles } from './run-files.js';
import type { Trampoline } from './trampoline.js';

/** All that an operator may use of the run that it is in. There is one for each node of each run. */
export interface OperatorContext {
  /** Read no other time, and set no other timer. */
  readonly clock: Clock;
  /** The workflow's folder. */
  readonly folder: string;
  /** The device that the run was told to use, which overrides the file's. */
  readonly device: string | undefined;
  /** What `--seed` gave, or else a random one. */
  readonly seed: number;
  /** Whether a person is looking at the live view. */
  readonly watched: boolean;
  /** The run's standard input, if it has one. */
  readonly stdin: Readable | undefined;

  /** The absolute form of a path from a property. Use it for every file, so that tests can redirect what is written. */
  resolvePath(path: string, use: 'read' | 'write'): string;
  /** Writes to the run's standard output. No line end is added. */
  write(text: string): void;
  /** Tells the user something, on standard error. */
  log(message: string): void;
  /** Warns the user, naming this node. The same message is given once. */
  warn(message: string, hint?: string): void;
  /** Shows a line on a terminal until the next one replaces it. Empty text clears it. */
  progress(text: string): void;
  /** Ends the run with an error at this node, for a fault that no sequence can carry. */
  fail(error: unknown): void;

  /** Each value that the property is given from now on. */
  changes(property: string): Observable<unknown>;
  /** The run's one value for `key`, made on first use: a table of models, say, or of open ports. */
  shared<Value>(key: object, create: () => Value): Value;
  /** Calls `cleanup` however the run ends, and waits for it. Returns a function that takes it off the list. */
  onEnd(cleanup: () => void | Promise<void>): () => void;
  /** Keeps the run from going idle, because something outside may wake it, until the result is called. */
  keepAlive(): () => void;
  /** Keeps the run alive and virtual time still until `work` settles and its result has been handled. */
  waitFor<Value>(work: Promise<Value>, then: (value: Value) => void, failed?: (error: unknown) => void): void;
  /** Wraps what a callback from outside (a socket, a key) emits, so that long work that follows can yield. */
  deliver(action: () => void): void;

  /**
   * @internal Says that the node has a file in use, by its absolute path, until the result is called or the run ends.
   * It throws if that is the same file as one being written, or, for a writer, as one being read.
   */
  claimFile(path: string, use: 'read' | 'write', onCollision?: (error: unknown) => void): () => void;
  /** @internal */
  readonly files: RunFiles;
  /** @internal Calls `chore` once, before control goes back to the program or the event loop. What it throws fails the run. */
  beforeYield(chore: () => void): void;
  /** @internal Whether the run has been told to stop, or has failed, so that a cleanup must not wait for long. */
  readonly isHurried: boolean;
  /** @internal */
  readonly trampoline: Trampoline;
}
