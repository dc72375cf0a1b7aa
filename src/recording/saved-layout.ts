// Fits a recording to a model that was saved from another.
import { ShohinError } from '../support/errors.js';
import { wordsOf } from './formats/text/columns.js';
import type { Recording, Spikes, Tracking } from './recording.js';

/** What a saved model says about the recording that it was made from. One from Bonsai knows only the counts. */
export interface SavedLayout {
  readonly axisCount: number;
  readonly unitCount: number;
  readonly axisNames?: readonly string[];
  readonly unitNames?: readonly string[];
  readonly binWidth?: number;
  readonly periods?: readonly number[];
  readonly markCount?: number;
}

export function axesOf({ axisNames, axisCount }: SavedLayout): readonly string[] {
  return axisNames ?? Array.from({ length: axisCount }, (_, axis) => 'xyz'[axis] ?? `axis${axis + 1}`);
}

export function unitsOf({ unitNames, unitCount }: SavedLayout, spikes: Spikes): readonly string[] {
  const names = unitNames ?? Array.from({ length: unitCount }, (_, unit) => String(unit));
  if (names.some((name) => spikes.unitNames.includes(name))) return names;
  const hint = `the model has ${names.slice(0, 5).join(', ')}${names.length > 5 ? ', …' : ''}`;
  throw new ShohinError('bad-setting', "none of these units is one of the model's", { file: spikes.file, hint });
}

/** For each of the model's axes, the one that has its name or its letter. If those do not pair off, they go in order. */
function orderOfAxes({ axes }: Tracking, { axisNames }: SavedLayout): number[] {
  const letterOf = (name: string): string | undefined => /\b[xyz]\b/.exec(wordsOf(name))?.[0];
  const orders = [wordsOf, letterOf].map((keyOf) =>
    (axisNames ?? []).map((name) => axes.findIndex((own) => keyOf(own) !== undefined && keyOf(own) === keyOf(name))),
  );
  return orders.find((order) => axes.every((_, axis) => order.includes(axis))) ?? [...axes.keys()];
}

function inModelsOrder(tracking: Tracking, saved: SavedLayout): Tracking {
  const { axes, measures, periods, positions, file } = tracking;
  const width = axes.length;
  if (width !== saved.axisCount) {
    const message = `the positions have ${axes.join(', ')}, but the model has ${axesOf(saved).join(', ')}`;
    throw new ShohinError('bad-setting', message, { file, hint: 'choose the columns with -p Axes=' });
  }
  const order = orderOfAxes(tracking, saved);
  if (order.every((axis, place) => axis === place)) return tracking;
  const moved = <Value>(list: readonly Value[]): Value[] => order.map((axis) => list[axis]);
  return {
    ...tracking,
    axes: moved(axes),
    measures: measures && moved(measures),
    periods: periods && moved(periods),
    positions: positions.map((_, i) => positions[i - (i % width) + order[i % width]]),
  };
}

export function fittedTo<Source extends Recording>(saved: SavedLayout, source: Source): Source {
  const [wanted, given] = [saved.markCount ?? 0, source.spikes.marks?.names.length ?? 0];
  if (wanted !== given) {
    const message = `the model is for ${wanted > 0 ? `marks of ${wanted} features` : 'sorted units'}, but Marks names ${given} columns`;
    const hint = wanted > 0 ? 'name the columns that it was made from, in the same order' : 'leave Marks out';
    throw new ShohinError('bad-setting', message, { file: source.spikes.file, hint });
  }
  return { ...source, tracking: source.tracking && inModelsOrder(source.tracking, saved) };
}
