import { defineEnum, Types } from '../../../src/dotnet/index.js';
import { KINDS, type ValueKind } from '../../../src/harp/payload.js';
import { aboveZero, badInput, badMask, CF_NAMESPACE, changesOf, commandsOf, eventsOf } from './board.js';
import { raw, reading, write, type Command, type Reading } from './board.js';

const { U8, U16, Float } = KINDS;
const INPUTS = 35;

const LedArrayIndexes = defineEnum({
  name: 'LedArrayIndexes',
  namespace: CF_NAMESPACE,
  members: { Index0: 1, Index1: 2 },
  flags: true,
});

/** The bits that turn the arrays off lie two above those that turn them on. */
function switches(on: string, off: string, address: number): Record<string, Command> {
  const shifted = (shift: number): Command => ({
    message(_, mask) {
      if (mask === 0) throw badMask(LedArrayIndexes, mask, 'Index0, Index1 or both');
      return write(address, U8, mask << shift);
    },
  });
  return { [on]: shifted(0), [off]: shifted(2) };
}

function perArray(addresses: readonly [number, number], kind: ValueKind, valueOf: (input: number) => number): Command {
  return {
    takes: kind === Float ? Types.Single : Types.Int32,
    message(input: number, mask) {
      const value = valueOf(input);
      if (mask !== 1 && mask !== 2) throw badMask(LedArrayIndexes, mask, 'one of Index0, Index1');
      return write(addresses[mask - 1], kind, value);
    },
  };
}

const intensity = (input: number): number => Math.min(Math.max(input, 1), 120);
const percentage = (input: number): number => (input < 0 || input > 100 ? badInput(input, 'from 0 to 100') : input);

export const ledArrayCommands = commandsOf('LedArray', {
  initial: 'EnableArray',
  mask: [LedArrayIndexes, 1, 'The arrays that it is for.'],
  rows: {
    ...switches('EnableSupply', 'DisableSupply', 32),
    ...switches('StartBehavior', 'StopBehavior', 33),
    ...switches('EnableArray', 'DisableArray', 34),
    ...switches('SetOutput', 'ClearOutput', 63),
    ...switches('SetAuxiliaryOutput', 'ClearAuxiliaryOutput', 61),
    WriteIntensity: perArray([39, 40], U8, intensity),
    WriteAuxiliaryIntensity: { takes: Types.Int32, message: (input: number) => write(62, U8, intensity(input)) },
    WritePwmFrequency: perArray([41, 49], Float, aboveZero),
    WritePwmDutyCycle: perArray([42, 50], Float, percentage),
    // These are the frequency's addresses, as they are in Bonsai.
    WritePwmNumOfPulses: perArray([41, 49], U16, (input) => Math.min(aboveZero(input), 0xffff)),
  },
});

const input = (bit: number): Reading =>
  changesOf(
    reading(
      Types.Boolean,
      () => INPUTS,
      (event) => ((event.value(U8) as number) & (1 << bit)) !== 0,
    ),
  );

export const ledArrayEvents = eventsOf('LedArray', {
  rows: { Input0: input(0), Input1: input(1), RegisterInputs: raw(U8, () => INPUTS) },
});
