import type { OperatorPackage } from '../../src/compiler/index.js';
import { serialOperators, SerialPortType } from './operators.js';
import { Handshake, Parity, StopBits } from './settings.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.System',
    namespace: 'Bonsai.IO.Ports',
    operators: serialOperators,
    types: [SerialPortType, Parity, StopBits, Handshake],
  },
];
