import { ShohinError } from '../../support/errors.js';
import { MAX_LOOP_SECONDS } from '../limits.js';

/** A loop asks the time once in so many turns. */
export const TURNS_A_LOOK = 4096;

/** Nothing can interrupt a script, so a loop ends itself. Takes and gives the processor's time at its first look. */
export function checkLoop(since: number | undefined): number {
  const { user, system } = process.cpuUsage();
  const now = (user + system) / 1e6;
  if (now - (since ?? now) <= MAX_LOOP_SECONDS) return since ?? now;
  throw new ShohinError('limit', `the loop has gone round for more than the limit of ${MAX_LOOP_SECONDS} s`);
}
