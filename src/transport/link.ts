import { ShohinError } from '../support/errors.js';
import { MEGABYTE } from '../support/text-file.js';

/** An open socket or port. */
export interface Link {
  send(bytes: Buffer): void;
  /** Sends what is still queued, then lets go. */
  close(): Promise<void>;
}

export interface LinkListener {
  receive(bytes: Buffer): void;
  fail(error: unknown): void;
  /** Nothing more will arrive. */
  end(): void;
}

/** `abandoned` fires when opening has gone on for too long after the last user left. */
export type OpenLink = (listener: LinkListener, abandoned: AbortSignal) => Promise<Link>;

/** How long closing waits for the other side to take what is queued. */
export const CLOSING_MILLISECONDS = 2000;
const MOST_UNSENT_BYTES = 256 * MEGABYTE;

export function checkBacklog(unsentBytes: number, most: number = MOST_UNSENT_BYTES): void {
  if (unsentBytes <= most) return;
  throw new ShohinError('connection-failed', `cannot send: the other side is ${most / MEGABYTE} MB behind`);
}
