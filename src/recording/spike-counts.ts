import type { Tensor } from '../tensor/index.js';

/** Spikes by bin and unit. Only the spikes are kept, and rows of counts are made when asked for. */
export class SpikeCounts {
  /** Where each bin's spikes start in `units`. */
  private readonly offsets: Int32Array;
  private readonly units: Int32Array;

  /** For each spike its bin and its unit; one with -1 for either is dropped. */
  constructor(
    binCount: number,
    readonly unitCount: number,
    bins: Int32Array,
    units: Int32Array,
  ) {
    const offsets = new Int32Array(binCount + 1);
    for (let i = 0; i < bins.length; i++) if (bins[i] >= 0 && units[i] >= 0) offsets[bins[i] + 1]++;
    for (let bin = 0; bin < binCount; bin++) offsets[bin + 1] += offsets[bin];
    const next = offsets.slice();
    this.units = new Int32Array(offsets[binCount]);
    for (let i = 0; i < bins.length; i++) if (bins[i] >= 0 && units[i] >= 0) this.units[next[bins[i]]++] = units[i];
    this.offsets = offsets;
  }

  spikesIn(from: number, to: number): number {
    return this.offsets[to] - this.offsets[from];
  }

  rows(from: number, to: number): Tensor<Int32Array> {
    const { offsets, units, unitCount } = this;
    const data = new Int32Array((to - from) * unitCount);
    for (let bin = from; bin < to; bin++) {
      for (let i = offsets[bin]; i < offsets[bin + 1]; i++) data[(bin - from) * unitCount + units[i]]++;
    }
    return { shape: [to - from, unitCount], data };
  }
}
