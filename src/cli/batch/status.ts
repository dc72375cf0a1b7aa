import { resolve } from 'node:path';
import { BatchFolder } from '../../batch/folder.js';
import { Lock } from '../../batch/lock.js';
import { hashOfFile } from '../../batch/stamps.js';
import { Survey, type JobState } from '../../batch/state.js';
import { shownPath } from '../../support/paths.js';
import { EXIT, parseOptions, usageError } from '../command.js';
import type { Terminal } from '../terminal.js';
import { describeJob, tally } from './describe.js';

/** Reads the folder and changes nothing. It runs none of the project's code. */
export function status(args: string[], terminal: Terminal): number {
  const { positionals } = parseOptions(args, {});
  if (positionals.length !== 1) throw usageError('which batch?', 'write shohin batch status DIR');
  const folder = new BatchFolder(resolve(positionals[0]));
  const batch = folder.read();
  // Asked first, so that a batch that ends meanwhile is not taken for one that was cut off.
  const holder = Lock.latest(folder).holder();
  const [edited] = Object.entries(batch.sources).find(([path, hash]) => hashOfFile(path) !== hash) ?? [];
  const outdated = (state: JobState): JobState =>
    edited !== undefined && state.status === 'done'
      ? { ...state, status: 'outdated', reason: `${shownPath(edited)} has changed` }
      : state;
  const states = new Survey(folder, batch, holder !== undefined).all().map(outdated);

  // Those with no log of their own have nothing to tell apart but their reason.
  const reasons = new Map<string, number>();
  for (const state of states) {
    const { status, reason, log } = state;
    if (log !== undefined) terminal.write(`${describeJob(state)}\n`);
    else if (reason !== undefined) reasons.set(`${status}: ${reason}`, (reasons.get(`${status}: ${reason}`) ?? 0) + 1);
  }
  for (const [reason, jobs] of reasons) terminal.write(`${jobs} ${reason}\n`);
  terminal.write(`${tally(states)}${holder === undefined ? '' : ` In the hands of ${holder}.`}\n`);
  return states.every((state) => state.status === 'done') ? EXIT.ok : EXIT.failed;
}
