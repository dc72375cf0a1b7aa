// What the steps of the analysis hand on, each adding to the one before.
import { STATE_NAMES } from '../../decoder/settings.js';
import type { Intervals } from '../recording.js';
import type { BinnedEvent } from './events.js';
import type { Fields } from './fields.js';
import type { Firing } from './firing.js';
import type { SequenceTest, ShuffleOptions } from './sequences.js';

export const SIGNIFICANT = 0.05;

export interface Bursts {
  readonly modelFolder: string;
  readonly spikesFile: string;
  /** If the bursts were given, and not found. */
  readonly eventsFile?: string;
  readonly fields: Fields;
  readonly firing: Firing;
  readonly intervals: Intervals;
}

export interface ClassifiedEvent extends BinnedEvent {
  /** The mean chance of each of the classifier's states. */
  readonly chances: Float64Array;
}

export interface ClassifiedBursts extends Bursts {
  readonly binWidth: number;
  readonly events: readonly ClassifiedEvent[];
}

export type ReplayEvent = ClassifiedEvent & SequenceTest;

export interface Replay extends ClassifiedBursts, ShuffleOptions {
  readonly events: readonly ReplayEvent[];
}

/** The most likely kind. An event with no spike is of none. */
export function kindOf({ chances, units }: ClassifiedEvent): string {
  return units.length === 0 ? 'none' : STATE_NAMES[chances.indexOf(Math.max(...chances))];
}
