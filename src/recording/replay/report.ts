import { STATE_NAMES } from '../../decoder/settings.js';
import { count, figure, seconds } from '../report/format.js';
import { labelled } from '../report/summary.js';
import { kindOf, type Replay, SIGNIFICANT } from './replay.js';

/** A row for each event, in their order. */
export function replayAsCsv({ events }: Replay): string {
  const header = ['start', 'stop', 'kind', 'score', 'p', 'spikes', 'units', ...STATE_NAMES];
  const rows = events.map((event) => [
    ...[event.start, event.stop].map((time) => Number(time.toPrecision(16))),
    kindOf(event),
    event.score.toFixed(4),
    figure(event.p, 6),
    event.units.length,
    new Set(event.units).size,
    ...Array.from(event.chances, (chance) => chance.toFixed(3)),
  ]);
  return [header, ...rows].map((cells) => `${cells.join(',')}\n`).join('');
}

export function describeSequences({ events }: Replay): string {
  const found = events.filter(({ p }) => p < SIGNIFICANT).length;
  const share = `${figure((100 * found) / events.length, 3)}%, where chance gives up to ${100 * SIGNIFICANT}%`;
  return `${found} of ${count(events.length, 'event')} with p < ${SIGNIFICANT} (${share})`;
}

export function describeReplay(replay: Replay): string {
  const { modelFolder, spikesFile, eventsFile, fields, firing, events, binWidth, shuffles, seed } = replay;
  const span = `${seconds(firing.times[0], 1)} to ${seconds(firing.times.at(-1)!, 1)} s`;
  const kinds = events.map(kindOf);
  const tally = [...STATE_NAMES, 'none'].map((name) => [kinds.filter((kind) => kind === name).length, name] as const);
  return labelled({
    Model: `${modelFolder} (${count(fields.shares.filter(Boolean).length, 'unit')}; ${fields.axes.join(', ')})`,
    Spikes: `${spikesFile} (${count(firing.times.length, 'spike')} of the model's units, ${span})`,
    Events: `${events.length}, ${eventsFile === undefined ? 'found as bursts' : `from ${eventsFile}`}`,
    BinWidth: `${figure(binWidth)} s`,
    Shuffles: `${shuffles}, with seed ${seed}`,
    Kinds: events.length > 0 && tally.flatMap(([number, name]) => (number > 0 ? [`${number} ${name}`] : [])).join(', '),
    Sequences: events.length > 0 && describeSequences(replay),
  });
}
