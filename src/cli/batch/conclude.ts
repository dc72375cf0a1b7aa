import { existsSync } from 'node:fs';
import type { BatchFolder } from '../../batch/folder.js';
import type { Batch } from '../../batch/records.js';
import { gather } from '../../batch/results.js';
import { Survey, type JobState } from '../../batch/state.js';
import { shownPath } from '../../support/paths.js';
import { describeError, EXIT } from '../command.js';
import type { Terminal } from '../terminal.js';
import { describeJob, tally } from './describe.js';

const MOST_LISTED = 5;

/** Gathers the results, says how the jobs stand and gives the exit code. */
export function conclude(folder: BatchFolder, batch: Batch, { log }: Terminal): number {
  const states = new Survey(folder, batch, false).all();
  try {
    gather(folder, batch, states, log);
  } catch (error) {
    summarize(folder, states, log);
    log(describeError('shohin', error));
    return EXIT.failed;
  }
  return summarize(folder, states, log);
}

export function summarize(folder: BatchFolder, states: readonly JobState[], log: (message: string) => void): number {
  const faulty = states.filter(({ status }) => status === 'failed' || status === 'outdated');
  for (const state of faulty.slice(0, MOST_LISTED)) log(describeJob(state));
  if (faulty.length > MOST_LISTED) log(`For the others: shohin batch status ${shownPath(folder.path)}`);
  const written = [folder.results, folder.picture].filter(existsSync).map(shownPath);
  log(written.length === 0 ? tally(states) : `${tally(states)} The results are in ${written.join(' and ')}.`);
  if (states.every(({ status }) => status === 'done')) return EXIT.ok;
  log('The same command again does only what is not done.');
  return EXIT.failed;
}
