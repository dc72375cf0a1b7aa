import { defineEnum, Types } from '../../../src/dotnet/index.js';
import { KINDS, type ValueKind } from '../../../src/harp/payload.js';
import { Bytes } from '../../kit/bytes.js';
import { badMask, CF_NAMESPACE, commandsOf, register, write, type Command } from './board.js';

const { U8, U16 } = KINDS;

/** Each line's flag in Mask, and its bit in the board's output registers. */
// prettier-ignore
const LINES = {
  Port0: [0, 0], Poke0Led: [1, 0], Poke0Valve: [2, 3],
  Port1: [3, 1], Poke1Led: [4, 1], Poke1Valve: [5, 4],
  Port2: [6, 2], Poke2Led: [7, 2], Poke2Valve: [8, 5],
  Led0: [22, 6], Led1: [23, 7], Rgb0: [24, 8], Rgb1: [25, 9],
  Digital0: [26, 10], Digital1: [27, 11], Digital2: [28, 12], Digital3: [29, 13],
} as const;

type Line = keyof typeof LINES;

const ALL = Object.keys(LINES) as Line[];
const PORTS: Line[] = ['Port0', 'Port1', 'Port2'];
const DIGITAL: Line[] = ['Digital0', 'Digital1', 'Digital2', 'Digital3'];
const FIRST_DIGITAL_BIT = 10;

const flagOf = (line: Line): number => 1 << LINES[line][0];
const linesIn = (mask: number): Line[] => ALL.filter((line) => (mask & flagOf(line)) !== 0);
const outputBits = (mask: number): number => linesIn(mask).reduce((bits, line) => bits | (1 << LINES[line][1]), 0);

const BehaviorPorts = defineEnum({
  name: 'BehaviorPorts',
  namespace: CF_NAMESPACE,
  members: Object.fromEntries(ALL.map((line) => [line, flagOf(line)])),
  flags: true,
  underlying: Types.UInt32,
});

function oneOf(lines: readonly Line[], mask: number): number {
  const index = lines.findIndex((line) => flagOf(line) === mask);
  if (index < 0) throw badMask(BehaviorPorts, mask, `one of ${lines.join(', ')}`);
  return index;
}

const outputs = (address: number): Command => ({ message: (_, mask) => write(address, U16, outputBits(mask)) });

/** A register for each line, `step` apart. */
function perLine(lines: readonly Line[], first: number, kind: ValueKind, step = 1, takes = kind.type): Command {
  return { takes, message: (input: number, mask) => write(first + step * oneOf(lines, mask), kind, input) };
}

function digital(lines: readonly Line[], address: number): Command {
  return {
    message(_, mask) {
      if (linesIn(mask).some((line) => !lines.includes(line)))
        throw badMask(BehaviorPorts, mask, `any of ${lines.join(', ')}`);
      return write(address, U8, outputBits(mask) >> FIRST_DIGITAL_BIT);
    },
  };
}

/** Mask holds a port, and the output that follows it or none. */
function mimic(first: number): Command {
  const portFlags = PORTS.reduce((flags, port) => flags | flagOf(port), 0);
  return {
    message(_, mask) {
      const output = (mask & ~portFlags) === 0 ? 0 : 4 + oneOf(DIGITAL, mask & ~portFlags);
      return write(first + oneOf(PORTS, mask & portFlags), U8, output);
    },
  };
}

const [CAMERAS, SERVOS] = [DIGITAL.slice(0, 2), DIGITAL.slice(2)];

const COMMANDS: Readonly<Record<string, Command | undefined>> = {
  SetOutput: outputs(34),
  ClearOutput: outputs(35),
  ToggleOutput: outputs(36),
  PulsePeriod: {
    takes: U16.type,
    message: (period: number, mask) => write(46 + LINES[ALL[oneOf(ALL, mask)]][1], U16, period),
  },
  StartPwm: digital(DIGITAL, 68),
  StopPwm: digital(DIGITAL, 69),
  PwmFrequency: perLine(DIGITAL, 60, U16),
  PwmDutyCycle: perLine(DIGITAL, 64, U8),
  LedCurrent: perLine(['Led0', 'Led1'], 73, U8),
  ColorsRgb: perLine(['Rgb0', 'Rgb1'], 71, U8, 1, Bytes),
  ColorsRgbs: register(70, U8, Bytes),
  StartCamera: digital(CAMERAS, 78),
  StopCamera: digital(CAMERAS, 79),
  CameraFrequency: perLine(CAMERAS, 93, U16, 2),
  EnableServo: digital(SERVOS, 80),
  DisableServo: digital(SERVOS, 81),
  ServoPosition: perLine(SERVOS, 101, U16, 2),
  ResetQuadratureCounter: { message: (_, mask) => write(108 + oneOf(['Port2'], mask), U8, 1 << 2) },
  // Bonsai converts its input to one type and then asks for another, so it can never build this one.
  UpdateQuadratureCounter: undefined,
  RegisterSetOutputs: register(34, U16),
  RegisterClearOutputs: register(35, U16),
  RegisterToggleOutputs: register(36, U16),
  RegisterStartPwm: register(68, U8),
  RegisterStopPwm: register(69, U8),
  MimicInfraRedBeam: mimic(111),
  MimicValve: mimic(117),
};

export const behaviorCommands = commandsOf('Behavior', {
  rows: COMMANDS,
  mask: [BehaviorPorts, flagOf('Port0'), 'The lines that it is for.'],
});
