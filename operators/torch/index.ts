import type { OperatorPackage } from '../../src/compiler/index.js';
import { conversions } from './conversions.js';
import { makers } from './makers.js';
import { transforms } from './transforms.js';
import { Device, DeviceType, ScalarType, Tensor } from '../kit/arrays/tensor.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.ML.Torch',
    namespace: 'Bonsai.ML.Torch',
    operators: [...makers, ...conversions, ...transforms],
    types: [Tensor, Device, DeviceType, ScalarType],
    // These are classes inside TorchSharp's class `torch`, and files name them so.
    genericTypes: Object.fromEntries(
      [Tensor, Device, ScalarType].map((type) => [`TorchSharp.torch+${type.name}`, () => type]),
    ),
  },
];
