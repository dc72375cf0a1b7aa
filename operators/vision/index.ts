import { defineOperator, type OperatorPackage } from '../../src/compiler/index.js';
import { Types } from '../../src/dotnet/index.js';
import { OPENCV_STRUCTS } from '../../src/dotnet/vectors/opencv.js';
import { Depth, Mat } from '../kit/arrays/mat.js';
import { canvasOperators, canvasTypes } from './canvas.js';
import { pointMakers } from './create-point.js';
import { CreateExtrinsics, Extrinsics } from './extrinsics.js';

const ConvertToImage = defineOperator({
  name: 'ConvertToImage',
  summary: 'Passes each matrix on, as a Dynamic value: there is no type for images here.',
  inputs: 1,
  output: Types.Dynamic,
  transform: (matrix) => matrix,
});

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Vision',
    namespace: 'Bonsai.Vision',
    operators: [...pointMakers, CreateExtrinsics, ConvertToImage],
    types: [Mat, Depth, Extrinsics, ...OPENCV_STRUCTS],
  },
  { assembly: 'Bonsai.Vision', namespace: 'Bonsai.Vision.Drawing', operators: canvasOperators, types: canvasTypes },
];
