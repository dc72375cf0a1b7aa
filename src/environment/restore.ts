import { join } from 'node:path';
import { ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { LOCK, MANIFEST, type Log } from './layout.js';
import { changedContents } from './npm/contents.js';
import { describeDifferences, quickDifferences } from './npm/differences.js';
import { installLocked } from './npm/install.js';
import { readSnapshot, unlockedNames, type Snapshot } from './npm/snapshot.js';
import { Transaction } from './npm/transaction.js';

/** Makes what is installed equal to the snapshot. `thorough` reads every installed file. False if it was equal. */
export function restore(environment: string, log: Log, depth: 'quick' | 'thorough'): Promise<boolean> {
  return Transaction.run(environment, log, (transaction) => restoreWithin(transaction, depth));
}

export async function restoreWithin(transaction: Transaction, depth: 'quick' | 'thorough'): Promise<boolean> {
  const { environment, log } = transaction;
  const snapshot = readSnapshot(environment);
  requireLocked(environment, snapshot);
  const quick = quickDifferences(environment, snapshot);
  const isSettled = quick.length > 0 || depth === 'quick' || snapshot.lock === undefined;
  const differences = isSettled ? quick : await changedContents(environment, snapshot.lock);
  if (differences?.length === 0) return false;
  const reason = differences === undefined ? 'its files are not verified yet' : describeDifferences(differences);
  log(`Restoring ${shownPath(environment)}: ${reason}.`);
  await installLocked(transaction, { ...snapshot, lock: snapshot.lock ?? { packages: {} } });
  return true;
}

/** A restore never chooses versions, since the next machine might choose others. */
function requireLocked(environment: string, snapshot: Snapshot): void {
  const names = unlockedNames(snapshot).join(', ');
  if (names === '') return;
  const message = snapshot.lock ? `it disagrees with ${LOCK} about ${names}` : `there is no ${LOCK} beside it`;
  const hint = `take both files again from version control, or run shohin env add to lock what ${MANIFEST} says`;
  throw new ShohinError('stale-lock', message, { file: shownPath(join(environment, MANIFEST)), hint });
}
