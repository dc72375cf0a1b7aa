import { property } from '../../src/compiler/index.js';
import { defineClass, formatterOf } from '../../src/dotnet/index.js';
import { Point3d, type Structure } from '../../src/dotnet/vectors/opencv.js';
import { field } from '../../src/dotnet/vectors/struct.js';
import { defineMaker } from '../kit/define-maker.js';

const format = formatterOf(Point3d);
const ORIGIN = { X: 0, Y: 0, Z: 0 };

export const Extrinsics = defineClass<{ Rotation: Structure; Translation: Structure }>({
  name: 'Extrinsics',
  namespace: 'Bonsai.Vision',
  valueType: true,
  members: [field('Rotation', Point3d), field('Translation', Point3d)],
  toText: ({ Rotation, Translation }) => `{Rotation: ${format(Rotation)}, Translation: ${format(Translation)}}`,
});

export const CreateExtrinsics = defineMaker(
  'CreateExtrinsics',
  'Makes the pose of a camera or a screen.',
  Extrinsics,
  {
    Rotation: property(Point3d, ORIGIN, 'An axis, as long as the angle about it in radians.'),
    Translation: property(Point3d, ORIGIN, 'The position.'),
  },
  ({ Rotation, Translation }) => ({ Rotation, Translation }),
);
