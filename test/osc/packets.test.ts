import fc from 'fast-check';
import { fromBuffer, toBuffer } from 'osc-min';
import { expect, it } from 'vitest';
import { matchesAddress } from '../../operators/osc/address-pattern.js';
import { argumentsReader } from '../../operators/osc/arguments-reader.js';
import { messageWriter } from '../../operators/osc/message-writer.js';
import { Message, readPacket } from '../../operators/osc/message.js';
import { ShohinError } from '../../src/support/errors.js';
import { arrayOf, tupleOf, Types } from '../../src/dotnet/index.js';
import { bytesOf } from './peer.js';

const read = (typeTag: string, bytes: Buffer) => argumentsReader(typeTag).read(new Message(bytes));

it('agrees with osc-min on numbers, text and blobs of any length', () => {
  const write = messageWriter('/x', tupleOf([arrayOf(Types.Byte), Types.String, Types.Int32, Types.Double]));
  const values = fc.tuple(fc.uint8Array(), fc.string({ unit: 'grapheme' }), fc.integer(), fc.double({ noNaN: true }));
  const agrees = fc.property(values, ([blob, text, whole, real]) => {
    const args = [
      { type: 'blob', value: blob },
      { type: 'string', value: text },
      { type: 'integer', value: whole },
      { type: 'double', value: real },
    ] as const;
    const theirs = bytesOf(toBuffer({ address: '/x', args: [...args] }));
    expect(write([[...blob], text, whole, real]).bytes).toEqual(theirs);
    expect(read('bsid', theirs)).toEqual([[...blob], text, whole, real]);
  });
  fc.assert(agrees, { seed: 1 });
});

it('reads nested arrays as tuples', () => {
  expect(read('s[ff]', bytesOf(toBuffer({ address: '/x', args: ['a', [1, 2]] })))).toEqual(['a', [1, 2]]);
});

it("reads past a blob with Bonsai's padding", () => {
  expect(read('bi', Buffer.from('2f6100002c62690000000001090000000007', 'hex'))).toEqual([[9], 7]);
});

it('sends a Dynamic value by what it holds', () => {
  const { bytes } = messageWriter('/x', Types.Dynamic)({ At: [1.5, 2], Name: 'a' });
  expect(fromBuffer(bytes)).toMatchObject({ args: [{ type: 'double', value: 1.5 }, { value: 2 }, { value: 'a' }] });
});

it('refuses a Boolean, for which Bonsai has no tag', () => {
  expect(() => messageWriter('/x', Types.Boolean)).toThrow(/cannot carry Boolean/);
});

it('gives a result or one of our errors for any damaged packet', () => {
  const message = { address: '/x', args: [1, 'a', new Uint8Array(3), [true, null]] };
  const whole = bytesOf(toBuffer({ timetag: [0, 1], elements: [message, { timetag: [0, 1], elements: [message] }] }));
  const visit = (packet: ReturnType<typeof readPacket>): unknown =>
    packet instanceof Message ? packet.contents() : packet.packets.map(visit);
  const survives = fc.property(fc.nat(whole.length), fc.nat(whole.length - 1), fc.nat(255), (length, at, byte) => {
    for (const bytes of [whole.subarray(0, length), Buffer.from(whole).fill(byte, at, at + 1)]) {
      try {
        visit(readPacket(bytes));
      } catch (error) {
        expect(error).toBeInstanceOf(ShohinError);
      }
    }
  });
  fc.assert(survives, { seed: 1, numRuns: 1000 });
});

it('answers for a pattern that would make a regular expression hang', () => {
  expect(matchesAddress(`/${'*a'.repeat(200)}b`, `/${'a'.repeat(60)}`)).toBe(false);
});

it('answers for a pattern of a million stars', () => {
  const matches = (end: string) => matchesAddress(`/${'*'.repeat(1e6)}${end}`, `/${'a'.repeat(60)}`);
  expect([matches('a'), matches('b')]).toEqual([true, false]);
});
