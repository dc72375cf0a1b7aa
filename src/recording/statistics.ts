/** The values that are not NaN, in order. */
export function sorted(values: ArrayLike<number>): Float64Array {
  const all = Float64Array.from(values).sort();
  return all.subarray(0, all.findLastIndex((value) => !Number.isNaN(value)) + 1);
}

/** NaN when there are no values. */
export function quantile(inOrder: Float64Array, share: number): number {
  const place = share * (inOrder.length - 1);
  const below = inOrder[Math.floor(place)];
  return below + (place % 1) * (inOrder[Math.ceil(place)] - below);
}

export function median(values: ArrayLike<number>): number {
  return quantile(sorted(values), 0.5);
}

export function mean(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

/** One column of rows that are `width` long. */
export function columnOf(rows: Float64Array, width: number, column: number): Float64Array {
  return new Float64Array(rows.length / width).map((_, row) => rows[row * width + column]);
}

export function extent(values: Float64Array): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

export function distance(a: Float64Array, rowOfA: number, b: Float64Array, rowOfB: number, width: number): number {
  let squared = 0;
  for (let axis = 0; axis < width; axis++) squared += (a[rowOfA * width + axis] - b[rowOfB * width + axis]) ** 2;
  return Math.sqrt(squared);
}
