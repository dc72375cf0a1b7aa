import { ShohinError } from '../support/errors.js';
import type { ModelSettings } from './options.js';
import { PRECISIONS } from './precision.js';
import { isClusterless } from './settings.js';
import { rowValues, type TensorLike } from './tensor.js';

const MOST_SPIKES_IN_A_BIN = 1_000_000;

/** A batch of observations without its silence, which is most of it. An entry is one source that spiked in one row. */
export interface Spikes {
  readonly rows: number;
  /** Row r has the entries from `starts[r]` up to `starts[r + 1]`. */
  readonly starts: number[];
  readonly sources: number[];
  /** For each entry its count, or the features of its mark. */
  readonly values: number[];
  /** Marks that were left out because only some of their features were numbers. */
  readonly skipped: number;
  /** Whether time has passed since the batch before, so that the filter starts again. */
  readonly followsGap?: boolean;
}

/**
 * @internal Observations whose spikes are already listed, and are taken on trust. Counts have one entry for a unit in a
 * row; marks may have several for a channel. Its `data` is never read.
 */
export interface ListedSpikes extends TensorLike {
  readonly listed: Spikes;
}

export type SpikeReader = (observations: TensorLike) => Spikes;

export function spikeReader(settings: ModelSettings): SpikeReader {
  const read = isClusterless(settings) ? markReader(settings) : countReader(settings);
  const { markDimensions, numChannels, numUnits } = settings;
  const lengths = isClusterless(settings) ? [markDimensions, numChannels] : [numUnits];
  // A list for a model of another shape goes the long way, to be refused.
  const fits = ({ shape }: TensorLike): boolean =>
    shape.length === lengths.length + 1 && lengths.every((length, axis) => shape[axis + 1] === length);
  return (observations) => {
    const listed = (observations as Partial<ListedSpikes> | undefined)?.listed;
    return listed && fits(observations) ? listed : read(observations);
  };
}

function countReader({ numUnits }: ModelSettings): SpikeReader {
  const rowShape = { lengths: [numUnits], meaning: 'units' };
  return (observations) => {
    const counts = rowValues(observations, 'spike counts', rowShape);
    const rows = observations.shape[0];
    const starts = [0];
    const sources: number[] = [];
    const values: number[] = [];
    for (let row = 0, index = 0; row < rows; row++) {
      for (let unit = 0; unit < numUnits; unit++, index++) {
        const count = counts[index];
        if (count === 0) continue;
        checkCount(count, row, unit);
        sources.push(unit);
        values.push(count);
      }
      starts.push(sources.length);
    }
    return { rows, starts, sources, values, skipped: 0 };
  };
}

function checkCount(count: number, row: number, unit: number): void {
  const isWhole = Number.isInteger(count) && count >= 0;
  if (isWhole && count <= MOST_SPIKES_IN_A_BIN) return;
  const expected = isWhole ? `up to the limit of ${MOST_SPIKES_IN_A_BIN}` : 'that are whole and not negative';
  const received = `${count} for unit ${unit} in row ${row}`;
  throw new ShohinError(isWhole ? 'limit' : 'bad-count', `expected spike counts ${expected}, but received ${received}`);
}

function markReader({ markDimensions, numChannels, scalarType }: ModelSettings): SpikeReader {
  const rowShape = { lengths: [markDimensions, numChannels], meaning: 'features × channels' };
  const { round } = PRECISIONS[scalarType];
  return (observations) => {
    const marks = rowValues(observations, 'marks', rowShape);
    const rows = observations.shape[0];
    const starts = [0];
    const sources: number[] = [];
    const values: number[] = [];
    let skipped = 0;
    for (let row = 0; row < rows; row++) {
      for (let channel = 0; channel < numChannels; channel++) {
        const first = row * markDimensions * numChannels + channel;
        let present = 0;
        let usable = 0;
        for (let feature = 0; feature < markDimensions; feature++) {
          const value = marks[first + feature * numChannels];
          if (Number.isNaN(value)) continue;
          present++;
          if (Number.isFinite(round(value))) usable++;
        }
        if (usable === markDimensions) {
          sources.push(channel);
          for (let feature = 0; feature < usable; feature++) values.push(round(marks[first + feature * numChannels]));
        } else if (present > 0) skipped++;
      }
      starts.push(sources.length);
    }
    return { rows, starts, sources, values, skipped };
  };
}
