import { defineEnum, Types } from '../../../src/dotnet/index.js';
import { KINDS, type ValueKind } from '../../../src/harp/payload.js';
import { aboveZero, badInput, CF_NAMESPACE, commandsOf, eventsOf, reading, register, write } from './board.js';
import type { Command, Reading } from './board.js';

const { U8, U16, Float } = KINDS;
const MICROSTEPS = ['Full', 'Half', 'Quarter', 'Eighth', 'Sixteenth'];

export const MotorMicrostep = defineEnum({
  name: 'MotorMicrostep',
  namespace: CF_NAMESPACE,
  members: MICROSTEPS,
  underlying: Types.Byte,
});

const toggle = (address: number): Command => ({
  takes: Types.Boolean,
  message: (isOn: boolean) => write(address, U8, Number(isOn)),
});

const amount = (address: number, kind: ValueKind): Command => ({
  takes: kind.type,
  message: (input: number) => write(address, kind, aboveZero(input)),
});

export const syringePumpCommands = commandsOf('SyringePump', {
  initial: 'EnableProtocol',
  rows: {
    SetMotorDriver: toggle(32),
    SetDirection: toggle(35),
    EnableProtocol: toggle(33),
    SetDigitalOutputs: register(39, U8),
    ClearDigitalOutputs: register(40, U8),
    MotorMicrostep: {
      takes: MotorMicrostep,
      message: (step: number) => write(44, U8, step in MICROSTEPS ? step : badInput(step, 'from 0 to 4')),
    },
    ProtocolNumberOfSteps: amount(45, U16),
    ProtocolStepsPeriod: amount(47, U16),
    ProtocolFlowRate: amount(46, Float),
    ProtocolVolume: amount(48, Float),
    ProtocolType: toggle(49),
    ProtocolDirection: toggle(55),
    CalibrationValue1: register(50, U8),
    CalibrationValue2: register(51, U8),
  },
});

const state = (address: number): Reading =>
  reading(
    Types.Boolean,
    () => address,
    (event) => event.value(U8) !== 0,
  );

export const syringePumpEvents = eventsOf('SyringePump', {
  rows: {
    Step: state(34),
    Direction: state(35),
    SwitchForward: state(36),
    SwitchReverse: state(37),
    Input: state(38),
    Protocol: state(54),
  },
});
