// Circular axes: head direction, or the distance round a circular track.
import { extent } from './statistics.js';

/** Where one turn starts, as the values themselves count: -180 for those from -180 to 180, and mostly 0. */
export function startOfTurn(values: Float64Array, period: number): number {
  const [least, most] = extent(values);
  const slack = period / 100;
  const fits = (start: number): boolean => least >= start - slack && most <= start + period + slack;
  return [0, -period / 2, least].find(fits) ?? 0;
}

/** The same angle, within one period from `start`. */
export function wrapped(value: number, start: number, period: number): number {
  return period === 0 ? value : value - period * Math.floor((value - start) / period);
}
