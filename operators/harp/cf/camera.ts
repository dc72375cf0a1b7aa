import { Types } from '../../../src/dotnet/index.js';
import { KINDS } from '../../../src/harp/payload.js';
import { commandsOf, eventsOf, reading, register, write, type Command, type Reading } from './board.js';

const { U8, U16 } = KINDS;
const [SET, CLEAR] = [36, 37];

/** For the first of two, the second, and both. */
function forEach(verb: string, noun: string, address: number): Record<string, Command> {
  const names = [`${verb}${noun}0`, `${verb}${noun}1`, `${verb}Both${noun}s`];
  return Object.fromEntries(names.map((name, index) => [name, { message: () => write(address, U8, index + 1) }]));
}

const line = (bit: number): Command => ({
  takes: Types.Boolean,
  message: (isHigh: boolean) => write(isHigh ? SET : CLEAR, U8, 1 << bit),
});

export const cameraCommands = commandsOf('Camera', {
  rows: {
    ...forEach('Start', 'Camera', 32),
    ...forEach('Stop', 'Camera', 33),
    ...forEach('Enable', 'Motor', 34),
    ...forEach('Disable', 'Motor', 35),
    PositionMotor0: register(52, U16),
    PositionMotor1: register(56, U16),
    OutputTrig0: line(0),
    OutputSync0: line(1),
    OutputTrig1: line(2),
    OutputSync1: line(3),
    Outputs: register(38, U8),
  },
});

const level = (address: number): Reading =>
  reading(
    Types.Boolean,
    () => address,
    (event) => ((event.value(U8) as number) & 1) !== 0,
  );

export const cameraEvents = eventsOf('Camera', {
  rows: {
    Input0: level(39),
    Camera0Trig: level(40),
    Camera0Sync: level(42),
    Camera1Trig: level(41),
    // Bonsai calls a method for it that does not exist.
    Camera1Sync: undefined,
  },
});
