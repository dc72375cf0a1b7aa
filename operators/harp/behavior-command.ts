import { defineOperator, property } from '../../src/compiler/index.js';
import { nullValue } from '../../src/dotnet/faults.js';
import { defineEnum, formatterOf, Types, type Long, type Type } from '../../src/dotnet/index.js';
import { WRITE } from '../../src/harp/enums.js';
import { messageOfValues } from '../../src/harp/message.js';
import { KINDS, type ValueKind } from '../../src/harp/payload.js';
import { ShohinError } from '../../src/support/errors.js';
import { Bytes } from '../kit/bytes.js';
import { Message } from './message-type.js';

export const CF_NAMESPACE = 'Bonsai.Harp.CF';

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

export const BehaviorPorts = defineEnum({
  name: 'BehaviorPorts',
  namespace: CF_NAMESPACE,
  members: Object.fromEntries(ALL.map((line) => [line, flagOf(line)])),
  flags: true,
  underlying: Types.UInt32,
});

export function badMask(type: Type, mask: number, allowed: string): ShohinError {
  return new ShohinError('bad-value', `Mask must be ${allowed} for this Type, not ${formatterOf(type)(mask)}`);
}

function oneOf(lines: readonly Line[], mask: number): number {
  const index = lines.findIndex((line) => flagOf(line) === mask);
  if (index < 0) throw badMask(BehaviorPorts, mask, `one of ${lines.join(', ')}`);
  return index;
}

interface Command {
  readonly kind: ValueKind;
  /** What the input is converted to, if it is the payload. */
  readonly takes?: Type;
  /** The address, and the value unless the input is that. */
  target(mask: number): readonly [address: number, value?: number];
}

const outputs = (address: number): Command => ({ kind: U16, target: (mask) => [address, outputBits(mask)] });

const register = (address: number, kind: ValueKind, takes = kind.type): Command => ({
  kind,
  takes,
  target: () => [address],
});

/** A register for each line, `step` apart. */
function perLine(lines: readonly Line[], first: number, kind: ValueKind, step = 1, takes = kind.type): Command {
  return { kind, takes, target: (mask) => [first + step * oneOf(lines, mask)] };
}

function digital(lines: readonly Line[], address: number): Command {
  return {
    kind: U8,
    target(mask) {
      if (linesIn(mask).some((line) => !lines.includes(line)))
        throw badMask(BehaviorPorts, mask, `any of ${lines.join(', ')}`);
      return [address, outputBits(mask) >> FIRST_DIGITAL_BIT];
    },
  };
}

/** Mask holds a port, and the output that follows it or none. */
function mimic(first: number): Command {
  const portFlags = PORTS.reduce((flags, port) => flags | flagOf(port), 0);
  return {
    kind: U8,
    target(mask) {
      const output = (mask & ~portFlags) === 0 ? 0 : 4 + oneOf(DIGITAL, mask & ~portFlags);
      return [first + oneOf(PORTS, mask & portFlags), output];
    },
  };
}

const [CAMERAS, SERVOS] = [DIGITAL.slice(0, 2), DIGITAL.slice(2)];

/** In the order of Bonsai's enum. */
const COMMANDS: Readonly<Record<string, Command | undefined>> = {
  SetOutput: outputs(34),
  ClearOutput: outputs(35),
  ToggleOutput: outputs(36),
  PulsePeriod: { kind: U16, takes: U16.type, target: (mask) => [46 + LINES[ALL[oneOf(ALL, mask)]][1]] },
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
  ResetQuadratureCounter: { kind: U8, target: (mask) => [108 + oneOf(['Port2'], mask), 1 << 2] },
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

export const BehaviorCommandType = defineEnum({
  name: 'BehaviorCommandType',
  namespace: CF_NAMESPACE,
  members: Object.keys(COMMANDS),
  underlying: Types.Byte,
});

export const BehaviorCommand = defineOperator({
  name: 'BehaviorCommand',
  summary: 'Makes a command for a Behavior board from each element.',
  kind: 'transform',
  properties: {
    Type: property(BehaviorCommandType, 0, 'Which command.'),
    Mask: property(BehaviorPorts, flagOf('Port0'), 'The lines that it is for.'),
  },
  inputs: 1,
  output: Message,
  build(node) {
    const { Type, Mask } = node.properties;
    const command = Object.values(COMMANDS)[Type];
    if (command === undefined) {
      throw new ShohinError(
        'bad-value',
        `${formatterOf(BehaviorCommandType)(Type)} is a command that Bonsai cannot build`,
      );
    }
    const { kind, takes, target } = command;
    if (takes !== undefined) node.convertInput(0, takes);
    let fixed: ReturnType<Command['target']> | undefined;
    return {
      transform(element) {
        // As in Bonsai, a Mask that does not suit fails at the first element.
        const [address, value = element] = (fixed ??= target(Mask));
        const values = takes === Bytes ? (value ?? nullValue('send colours')) : [value];
        return messageOfValues({ messageType: WRITE, address }, kind, values as Long[]);
      },
    };
  },
});
