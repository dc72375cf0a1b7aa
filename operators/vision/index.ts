import type { OperatorPackage } from '../../src/compiler/index.js';
import { pointMakers } from './create-point.js';
import { Depth, Mat } from '../kit/arrays/mat.js';
import { POINTS, Scalar, Size } from '../kit/arrays/opencv-structures.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Vision',
    namespace: 'Bonsai.Vision',
    operators: pointMakers,
    types: [Mat, Depth, Size, Scalar, ...POINTS],
  },
];
