import type { OperatorPackage } from '../../src/compiler/index.js';
import { Key, KeyModifiers } from './opentk-keys.js';
import { KeyEventArguments, shadersOperators } from './shaders-input.js';
import { windowsOperators } from './windows-input.js';
import { MouseButtons, mouseOperators } from './windows-mouse.js';
import { Keys } from '../kit/keyboard/windows-keys.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Windows.Input',
    namespace: 'Bonsai.Windows.Input',
    operators: [...windowsOperators, ...mouseOperators],
    types: [Keys, MouseButtons],
  },
  {
    assembly: 'Bonsai.Shaders',
    namespace: 'Bonsai.Shaders.Input',
    operators: shadersOperators,
    types: [Key, KeyModifiers, KeyEventArguments],
  },
];
