import { type Grid, nearestOn, periodOf, strideOf } from '../../grid.js';
import { wrapIndex } from '../../linear-map.js';

/** Which grid points were the nearest to an encoded covariate, and the mask that follows from them. */
export class Visits {
  readonly visited: Uint8Array;
  private mask?: Uint8Array;

  constructor(
    private readonly grid: Grid,
    private readonly bandwidth: readonly number[],
  ) {
    this.visited = new Uint8Array(grid.size);
  }

  add(covariate: Float64Array): void {
    const { axes } = this.grid;
    let point = 0;
    for (let axis = 0; axis < axes.length; axis++) {
      point = point * axes[axis].length + nearestOn(this.grid, axis, covariate[axis]);
    }
    if (this.visited[point] === 1) return;
    this.visited[point] = 1;
    this.mask = undefined;
  }

  /** 1 for each point within half a bandwidth, on every axis, of a visited one: a fine grid has gaps between paths. */
  allowed(): Uint8Array {
    return (this.mask ??= this.grid.axes.reduce((mask, _, axis) => this.widen(mask, axis), this.visited));
  }

  private widen(mask: Uint8Array, axis: number): Uint8Array {
    const points = this.grid.axes[axis];
    const stride = strideOf(this.grid, axis);
    const reach = points.findLastIndex((point) => point - points[0] <= this.bandwidth[axis] / 2);
    const wraps = periodOf(this.grid, axis) > 0;
    const widened = new Uint8Array(mask.length);
    for (let point = 0; point < mask.length; point++) {
      if (mask[point] === 0) continue;
      const index = Math.floor(point / stride) % points.length;
      const last = wraps ? index + reach : Math.min(index + reach, points.length - 1);
      for (let near = wraps ? index - reach : Math.max(0, index - reach); near <= last; near++) {
        widened[point + (wrapIndex(near, points.length) - index) * stride] = 1;
      }
    }
    return widened;
  }
}
