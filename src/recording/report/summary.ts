import { type BinnedRecording, spikesInPart } from '../binned-recording.js';
import type { Decoding } from '../decoding.js';
import { knownRows, type Part } from '../part.js';
import type { ModelSettings } from '../settings.js';
import { count, figure, percent, printable } from './format.js';

const LABEL_WIDTH = 14;

/** Lines of a label and a value, leaving out those with no value. */
export function labelled(rows: Readonly<Record<string, string | false | undefined>>): string {
  return Object.entries(rows)
    .map(([label, text]) => (text ? `${label.padEnd(LABEL_WIDTH)}${printable(text)}\n` : ''))
    .join('');
}

function aside(...remarks: readonly (string | false | 0 | undefined)[]): string {
  return remarks.some(Boolean) ? ` (${remarks.filter(Boolean).join(', ')})` : '';
}

/** Each axis's name, with its unit of measure if the name does not have it. */
export function axisTitles({ axes, source }: BinnedRecording): string[] {
  return axes.map((name, axis) => {
    const measure = source.tracking?.measures?.[axis] ?? '';
    return name.split(/[\s_()[\]]/).includes(measure) && measure ? name : name + aside(measure);
  });
}

function describePart(recording: BinnedRecording, part: Part): string | false {
  const { ends, axes, counts, source } = recording;
  const { length, times, truth, positions, stretches } = part;
  if (length === 0) return false;
  const tracked = knownRows(truth, axes.length);
  const [lost, slow] = [source.tracking && length - tracked, tracked - knownRows(positions, axes.length)];
  const notes = aside(lost && `${count(lost, 'bin')} with no position`, slow && `${count(slow, 'bin')} below MinSpeed`);
  const span = `${times[0].toFixed(1)} to ${ends[stretches.at(-1)![1] - 1].toFixed(1)} s`;
  const pieces = stretches.length > 1 ? `, in ${stretches.length} stretches` : '';
  return `${count(length, 'bin')}${notes}, ${count(spikesInPart(counts, part), 'spike')}, ${span}${pieces}`;
}

export function describeRecording(recording: BinnedRecording, firstPart: 'Encoding' | 'Skipped'): string {
  const { source, unitNames, spikesOutsideBins, invalidBins, folds, periods } = recording;
  const { tracking, spikes, spikeOffset } = source;
  const used = new Set(unitNames);
  const others = spikes.unitNames.filter((name) => !used.has(name)).length;
  const leftOut = aside(
    others && `${count(others, 'other')} not in the model`,
    spikes.clustersLeftOut && `${count(spikes.clustersLeftOut, 'cluster')} left out by label`,
  );
  const outside = spikesOutsideBins && `${count(spikesOutsideBins, 'spike')} outside the bins`;
  return labelled({
    Position: tracking && tracking.file + aside(tracking.part, count(tracking.times.length, 'sample')),
    Spikes:
      spikes.file + aside(count(spikes.times.length, 'spike'), outside, spikeOffset && `moved by ${spikeOffset} s`),
    [firstPart]: describePart(recording, recording.encoded),
    Decoding: describePart(recording, recording.decoded),
    Folds: folds.length > 0 && `${folds.length}, each decoded by a model of the rest`,
    'Left out': invalidBins > 0 && `${count(invalidBins, 'bin')} at times that the file calls invalid or unobserved`,
    BinWidth: `${figure(recording.binWidth)} s`,
    [spikes.marks ? 'Channels' : 'Units']: unitNames.length + leftOut,
    Marks: spikes.marks?.names.join(', '),
    Axes: axisTitles(recording).join(', '),
    Period: periods.some(Boolean) && list(periods),
  });
}

function list(values: readonly number[]): string {
  return values.map((value) => figure(value, 7)).join(', ');
}

export function describeSettings({
  estimator,
  minRange,
  maxRange,
  steps,
  bandwidth,
  sigma,
  markBandwidth,
}: ModelSettings): string {
  const grid = { Estimator: estimator, MinRange: list(minRange), MaxRange: list(maxRange), Steps: list(steps) };
  const kernels = { Bandwidth: list(bandwidth), MarkBandwidth: list(markBandwidth), Sigma: list([sigma]) };
  return labelled(estimator === 'Bonsai' ? { ...grid, ...kernels } : grid);
}

export function describeErrors({ score: { bins, errors, chance, coverage } }: Decoding): string {
  if (bins === 0) return labelled({ Error: 'not known, since the decoded part has no positions to score' });
  return labelled({
    'Median error': `${figure(errors.median)} (chance ${figure(chance.median)})`,
    'Mean error': `${figure(errors.mean)} (chance ${figure(chance.mean)})`,
    '95% region': `holds the animal in ${percent(coverage, 1)} of the bins`,
  });
}
