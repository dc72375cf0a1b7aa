import type { Spikes } from '../../spikes.js';
import { SpikeList } from './history.js';
import { type MarkTree, unitOfMark } from './mark-tree.js';

/** A unit's recent spikes make its next one less telling: they fade over this time, and each counts this much. */
const BURST_SECONDS = 0.1;
const BURST_DISCOUNT = 0.5;

export interface Units {
  readonly unitCount: number;
  /** With marks, what sorts them into units. */
  readonly markTree?: MarkTree;
  /** For each unit, the rows of silence after which it is taken to be lost. */
  readonly patience?: Float64Array;
}

/**
 * Turns the rows of one unbroken stretch into weights. Source u is the discounted count of unit u. Source U + u says
 * how far, from 0 to 1, that unit's silence has stopped being evidence: an electrode that loses a cell would otherwise
 * keep the estimate out of its field for good.
 */
export class Weigher {
  private row = 0;
  /** Each unit's fading count as it stood after its last spike, and the row of that. */
  private readonly traces: Float64Array;
  private readonly lastRows: Float64Array;
  private readonly counts: Float64Array;
  /** No unit is lost before this row. */
  private nextLoss = 0;

  constructor(
    public units: Units,
    private readonly binWidth: number,
  ) {
    this.traces = new Float64Array(units.unitCount);
    this.lastRows = new Float64Array(units.unitCount);
    this.counts = new Float64Array(units.unitCount);
  }

  weigh(spikes: Spikes, from = 0, to = spikes.rows, weighed = new SpikeList()): SpikeList {
    const { patience } = this.units;
    for (let row = from; row < to; row++, this.row++) {
      const first = weighed.sources.length;
      this.count(spikes, row, weighed.sources);
      for (let entry = first; entry < weighed.sources.length; entry++) {
        weighed.values.push(this.takeWeight(weighed.sources[entry]));
      }
      if (patience && this.row > this.nextLoss) this.addLosses(patience, weighed);
      weighed.endRow();
    }
    return weighed;
  }

  /** Counts a row's spikes by unit, and lists the units that fired. */
  private count({ starts, sources, values }: Spikes, row: number, fired: number[]): void {
    const { counts } = this;
    const { markTree } = this.units;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const unit = markTree ? unitOfMark(markTree, sources[entry], values, entry) : sources[entry];
      if (counts[unit] === 0) fired.push(unit);
      counts[unit] += markTree ? 1 : values[entry];
    }
  }

  /** The discounted count of a unit in this row, which joins its trace. */
  private takeWeight(unit: number): number {
    const { traces, lastRows, counts } = this;
    const count = counts[unit];
    const trace = traces[unit] * Math.exp((-this.binWidth / BURST_SECONDS) * (this.row - lastRows[unit]));
    traces[unit] = trace + count;
    lastRows[unit] = this.row;
    counts[unit] = 0;
    return count / (1 + BURST_DISCOUNT * (trace + (count - 1) / 2));
  }

  private addLosses(patience: Float64Array, { sources, values }: SpikeList): void {
    this.nextLoss = Infinity;
    for (let unit = 0; unit < patience.length; unit++) {
      if (patience[unit] === 0) continue;
      const due = this.lastRows[unit] + patience[unit];
      this.nextLoss = Math.min(this.nextLoss, due);
      if (this.row <= due) continue;
      sources.push(patience.length + unit);
      values.push(Math.min(1, (this.row - due) / patience[unit]));
    }
  }

  /** Goes on under a new fit of the same units. */
  adopt(units: Units): void {
    this.units = units;
    this.nextLoss = 0;
  }
}
