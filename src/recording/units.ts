// Which units a new model is made of.
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { countStartingIn, spansOf } from './intervals.js';
import type { Part } from './part.js';
import type { Spikes } from './recording.js';

/** A unit that was recorded for less of a part than this would pass for a silent one in the rest. */
const LEAST_SHARE_OBSERVED = 0.95;

export function checkUnitNames(spikes: Spikes, wanted: readonly string[]): void {
  const unknown = wanted.find((name) => !spikes.unitNames.includes(name));
  if (unknown === undefined) return;
  const details = { file: spikes.file, hint: hintForName(unknown, spikes.unitNames) };
  throw new ShohinError('bad-setting', `there is no unit ${JSON.stringify(unknown)}`, details);
}

/** The units with a spike in a bin whose position is learnt from. `binOf` has each spike's bin. */
export function unitsThatFire(
  { units, unitNames }: Spikes,
  binOf: Int32Array,
  binCount: number,
  encoded: Part,
): string[] {
  const [isLearnt, fires] = [new Uint8Array(binCount), new Uint8Array(unitNames.length)];
  const { positions } = encoded;
  const width = positions.length / encoded.length;
  let at = 0;
  for (const [from, to] of encoded.stretches) {
    for (let bin = from; bin < to; bin++, at += width) if (!Number.isNaN(positions[at])) isLearnt[bin] = 1;
  }
  for (let spike = 0; spike < units.length; spike++)
    if (binOf[spike] >= 0) fires[units[spike]] |= isLearnt[binOf[spike]];
  return unitNames.filter((_, unit) => fires[unit]);
}

/** Those that, by their file, were not being recorded for some of one of the parts. */
export function partlyObserved({ observed }: Spikes, names: readonly string[], parts: readonly Part[]): string[] {
  return names.filter((name) => {
    const intervals = observed?.get(name);
    if (!intervals) return false;
    const spans = spansOf(intervals);
    return parts.some(({ times }) => countStartingIn(times, spans) < LEAST_SHARE_OBSERVED * times.length);
  });
}
