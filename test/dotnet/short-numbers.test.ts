import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parserOf, Types } from '../../src/dotnet/index.js';

it('reads a short decimal to the same bits as a long one', () => {
  const [real, whole] = [parserOf(Types.Double)!, parserOf(Types.Int64)!];
  const agrees = fc.property(fc.stringMatching(/^-?\d{1,15}$/), fc.stringMatching(/^\d{0,14}$/), (start, fraction) => {
    expect(real(`${start}.${fraction}`)).toBe(Number(`${start}.${fraction}`));
    expect(whole(start)).toBe(Number(start) + 0);
  });
  fc.assert(agrees, { seed: 1, numRuns: 2000 });
});

it.each(['', '-', '.', '-.', '1.2.3', '1-2'])('refuses "%s" as a number', (text) => {
  expect(() => parserOf(Types.Double)!(text)).toThrow();
});
