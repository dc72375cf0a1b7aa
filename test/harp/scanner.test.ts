import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MessageScanner } from '../../src/harp/scanner.js';
import { fileOf, frame, S16, U32, U8 } from './rig.js';

const whole = (max: number, min = 0) => fc.integer({ min, max });
const message = fc
  .tuple(
    whole(3, 1),
    whole(255),
    fc.constantFrom(U8, S16, U32),
    fc.array(whole(255), { maxLength: 20 }),
    fc.option(whole(1e6), { nil: undefined }),
  )
  .map((parts) => frame(...parts));
/** No message starts with one of these. */
const junk = fc.array(whole(255, 12), { maxLength: 5 });

it('finds the same messages among junk, however the bytes are cut', () => {
  const findsAll = fc.property(fc.array(fc.tuple(junk, message)), whole(40, 1), (pieces, size) => {
    const [bytes, scanner, found] = [fileOf(...pieces.flat()), new MessageScanner(), [] as number[][]];
    for (let at = 0; at < bytes.length; at += size) {
      scanner.push(bytes.subarray(at, at + size));
      for (let next; (next = scanner.next());) found.push(next.MessageBytes);
    }
    expect(found).toEqual(pieces.map(([, each]) => each));
    expect([scanner.skipped, scanner.pending]).toEqual([pieces.flatMap(([each]) => each).length, 0]);
  });
  fc.assert(findsAll, { seed: 1 });
});
