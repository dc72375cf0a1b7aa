import type { OperatorPackage } from '../../../src/compiler/index.js';
import { behaviorCommands } from './behavior-command.js';
import { behaviorEvents } from './behavior-event.js';
import { CF_NAMESPACE } from './board.js';
import { cameraCommands, cameraEvents } from './camera.js';
import { ledArrayCommands, ledArrayEvents } from './led-array.js';
import { MotorMicrostep, syringePumpCommands, syringePumpEvents } from './syringe-pump.js';

const parts = [
  ...[behaviorCommands, behaviorEvents, cameraCommands, cameraEvents],
  ...[ledArrayCommands, ledArrayEvents, syringePumpCommands, syringePumpEvents],
];

export const cfPackage: OperatorPackage = {
  assembly: CF_NAMESPACE,
  namespace: CF_NAMESPACE,
  operators: parts.flatMap(({ operators }) => operators),
  types: [...parts.flatMap(({ types }) => types), MotorMicrostep],
};
