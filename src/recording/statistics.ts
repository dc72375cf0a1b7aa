import { shortWay } from '../decoder/grid.js';

function known(values: ArrayLike<number>): Float64Array {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) kept[count++] = values[i];
  return kept.subarray(0, count);
}

/** The values that are not NaN, in order. */
export function sorted(values: ArrayLike<number>): Float64Array {
  return known(values).sort();
}

/** Puts at `place` the value that a sort would, in a tenth of the time: Hoare's selection. */
function select(values: Float64Array, place: number): void {
  for (let low = 0, high = values.length - 1, turns = 0; low < high; turns++) {
    // Values in an order that defeats the pivot.
    if (turns === 100) return void values.subarray(low, high + 1).sort();
    const pivot = values[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const moved = values[left];
      values[left++] = values[right];
      values[right--] = moved;
    }
    if (right < place) low = left;
    if (place < left) high = right;
  }
}

/** Of the values that are not NaN, in any order. */
export function quantilesOf(values: ArrayLike<number>, shares: readonly number[]): number[] {
  const kept = known(values);
  return shares.map((share) => {
    const place = share * (kept.length - 1);
    const index = Math.floor(place);
    if (index < 0 || kept.length === 0) return NaN;
    select(kept, index);
    return place === index
      ? kept[index]
      : kept[index] + (place % 1) * (extent(kept.subarray(index + 1))[0] - kept[index]);
  });
}

/** NaN when there are no values. */
export function quantile(inOrder: Float64Array, share: number): number {
  const place = share * (inOrder.length - 1);
  const below = inOrder[Math.floor(place)];
  return below + (place % 1) * (inOrder[Math.ceil(place)] - below);
}

export function median(values: ArrayLike<number>): number {
  return quantilesOf(values, [0.5])[0];
}

/** Of the values that are not NaN. */
export function mean(values: Float64Array): number {
  let total = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    total += values[i];
    count++;
  }
  return total / count;
}

/** The direction of the mean of angles. */
export function meanAngle(values: Float64Array, period: number): number {
  const toRadians = (2 * Math.PI) / period;
  const [up, across] = [Math.sin, Math.cos].map((part) => mean(values.map((value) => part(value * toRadians))));
  return Math.atan2(up, across) / toRadians;
}

/** One column of rows that are `width` long. */
export function columnOf(rows: Float64Array, width: number, column: number): Float64Array {
  const values = new Float64Array(rows.length / width);
  for (let row = 0; row < values.length; row++) values[row] = rows[row * width + column];
  return values;
}

/** Of the values from `floor` to `ceiling`. */
export function extent(values: Float64Array, floor = -Infinity, ceiling = Infinity): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least && values[i] >= floor) least = values[i];
    if (values[i] > most && values[i] <= ceiling) most = values[i];
  }
  return [least, most];
}

/** The extent of the values, less any that lie far from all the rest, as a tracker's slips do. */
export function visitedRange(values: Float64Array): [number, number] {
  const [low, high] = quantilesOf(values, [0.01, 0.99]);
  const reach = high - low || Infinity;
  return extent(values, low - reach / 2, high + reach / 2);
}

/** Between two rows. `periods` has each axis's period, or 0 where it is straight. */
export function distance(
  a: Float64Array,
  rowOfA: number,
  b: Float64Array,
  rowOfB: number,
  periods: readonly number[],
): number {
  const width = periods.length;
  let squared = 0;
  for (let axis = 0; axis < width; axis++) {
    const offset = shortWay(a[rowOfA * width + axis] - b[rowOfB * width + axis], periods[axis]);
    squared += offset * offset;
  }
  return Math.sqrt(squared);
}

/** How many of these values, which are in order, are at most `limit`. */
export function countUpTo(inOrder: Float64Array, limit: number): number {
  let count = 0;
  for (let end = inOrder.length; count < end;) {
    const middle = (count + end) >>> 1;
    if (inOrder[middle] <= limit) count = middle + 1;
    else end = middle;
  }
  return count;
}
