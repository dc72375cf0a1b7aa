import type { OperatorPackage } from '../../src/compiler/index.js';
import { pointMakers } from './create-point.js';
import { Depth, Mat } from '../kit/arrays/mat.js';
import { OPENCV_STRUCTS } from '../../src/dotnet/vectors/opencv.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Vision',
    namespace: 'Bonsai.Vision',
    operators: pointMakers,
    types: [Mat, Depth, ...OPENCV_STRUCTS],
  },
];
