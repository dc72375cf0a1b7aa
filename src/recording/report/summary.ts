import type { BinnedRecording } from '../binned-recording.js';
import type { Decoding } from '../decoding.js';
import type { ModelSettings } from '../settings.js';
import { mean, quantile, sorted } from '../statistics.js';
import { count, figure, printable } from './format.js';

const LABEL_WIDTH = 14;

/** Lines of a label and a value, leaving out those with no value. */
export function labelled(rows: Readonly<Record<string, string | false | undefined>>): string {
  return Object.entries(rows)
    .map(([label, text]) => (text ? `${label.padEnd(LABEL_WIDTH)}${printable(text)}\n` : ''))
    .join('');
}

function describePart(recording: BinnedRecording, from: number, to: number): string {
  const { starts, ends, positions, axes, counts, source } = recording;
  const span = `${starts[from].toFixed(1)} to ${ends[to - 1].toFixed(1)} s`;
  const lost = starts.subarray(from, to).filter((_, bin) => Number.isNaN(positions[(from + bin) * axes.length])).length;
  const note = source.tracking && lost > 0 ? ` (${count(lost, 'bin')} with no position)` : '';
  return `${count(to - from, 'bin')}${note}, ${count(counts.spikesIn(from, to), 'spike')}, ${span}`;
}

export function describeRecording(recording: BinnedRecording, firstPart: 'Encoding' | 'Skipped'): string {
  const {
    source: { tracking, spikes },
    starts,
    split,
    unitNames,
    spikesOutsideBins,
  } = recording;
  const others = spikes.unitNames.filter((name) => !unitNames.includes(name)).length;
  const asides = [
    others > 0 && `${count(others, 'other')} not in the model`,
    spikes.clustersLeftOut && `${count(spikes.clustersLeftOut, 'cluster')} left out by label`,
  ].filter(Boolean);
  const outside = spikesOutsideBins > 0 ? `, ${count(spikesOutsideBins, 'spike')} outside the bins` : '';
  return labelled({
    Position: tracking && `${tracking.file} (${count(tracking.times.length, 'sample')})`,
    Spikes: `${spikes.file} (${count(spikes.times.length, 'spike')}${outside})`,
    [firstPart]: split > 0 && describePart(recording, 0, split),
    Decoding: split < starts.length && describePart(recording, split, starts.length),
    BinWidth: `${figure(recording.binWidth)} s`,
    Units: `${unitNames.length}${asides.length > 0 ? ` (${asides.join(', ')})` : ''}`,
    Axes: recording.axes.join(', '),
  });
}

export function describeSettings({ minRange, maxRange, steps, bandwidth, sigma }: ModelSettings): string {
  const list = (values: readonly number[]): string => values.map((value) => figure(value, 7)).join(', ');
  return labelled({
    MinRange: list(minRange),
    MaxRange: list(maxRange),
    Steps: list(steps),
    Bandwidth: list(bandwidth),
    Sigma: list([sigma]),
  });
}

export function describeErrors(decoding: Decoding): string {
  const [errors, chance] = [decoding.errors(), decoding.chanceErrors()].map(sorted);
  if (errors.length === 0) return labelled({ Error: 'not known, since the decoded part has no positions' });
  const besideChance = (measure: (values: Float64Array) => number): string =>
    `${figure(measure(errors))} (chance ${figure(measure(chance))})`;
  return labelled({
    'Median error': besideChance((values) => quantile(values, 0.5)),
    'Mean error': besideChance(mean),
  });
}
