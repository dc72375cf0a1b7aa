import { expect } from 'vitest';

/** Equal shapes, and |actual − expected| ≤ absolute + relative · |expected| for every value. */
export function expectClose(actual, expected, { absolute = 0, relative = 0 }, what = 'the tensor') {
  expect(actual.shape, `the shape of ${what}`).toEqual(expected.shape);
  expect(actual.data.length).toBe(expected.data.length);
  const isOff = (value, index) => !(Math.abs(actual.data[index] - value) <= absolute + relative * Math.abs(value));
  const index = expected.data.findIndex(isOff);
  expect(index, `${what} has ${actual.data[index]} at ${index}, for ${expected.data[index]}`).toBe(-1);
}
