import { defineOperator, property, type OperatorDefinition, type Property } from '../../src/compiler/index.js';
import { arrayOf, defineClass, isAssignable, nullableOf, tupleOf, Types } from '../../src/dotnet/index.js';
import * as math from '../../src/dotnet/vectors/matrix-math.js';
import { Point2f, Point3d } from '../../src/dotnet/vectors/opencv.js';
import { Matrix4, Vector3, type Matrix, type Vector } from '../../src/dotnet/vectors/opentk.js';
import { field } from '../../src/dotnet/vectors/struct.js';
import { single3 } from '../../src/dotnet/vectors/vector-math.js';
import { fromIterable } from '../../src/runtime/index.js';
import { flattenItems } from '../../src/runtime/rx/flatten.js';
import { ShohinError } from '../../src/support/errors.js';
import { defineMaker } from '../kit/define-maker.js';
import { vector3 } from './matrices.js';

const { fround, PI } = Math;

const single = (value: number, description: string): Property<number> =>
  property(Types.Single, fround(value), description);

const CLIPS = { NearClip: single(0.1, 'The least distance that is seen.'), FarClip: single(1000, 'The greatest.') };
const EDGES = {
  ...{ Left: single(-1, 'The left edge.'), Right: single(1, 'The right edge.') },
  ...{ Bottom: single(-1, 'The bottom edge.'), Top: single(1, 'The top edge.') },
};
const Eye = property(Vector3, vector3(0, 0, 0), 'Where the camera is.');

function offCentre(name: string, kind: string, make: (...bounds: number[]) => Matrix): OperatorDefinition {
  return defineMaker(name, `Makes ${kind} projection from its edges.`, Matrix4, { ...EDGES, ...CLIPS }, (values) =>
    make(values.Left, values.Right, values.Bottom, values.Top, values.NearClip, values.FarClip),
  );
}

export const Camera = defineClass<object>({
  name: 'Camera',
  namespace: 'Bonsai.Shaders',
  members: [field('ViewMatrix', Matrix4), field('ProjectionMatrix', Matrix4)],
});

/** Which way each face's camera looks, and which way is up for it. */
const FACES = [
  [vector3(1, 0, 0), vector3(0, -1, 0)],
  [vector3(-1, 0, 0), vector3(0, -1, 0)],
  [vector3(0, 1, 0), vector3(0, 0, 1)],
  [vector3(0, -1, 0), vector3(0, 0, -1)],
  [vector3(0, 0, 1), vector3(0, -1, 0)],
  [vector3(0, 0, -1), vector3(0, -1, 0)],
];

const CreateCubemapCamera = defineOperator({
  name: 'CreateCubemapCamera',
  summary: 'Gives six cameras, one for each face of a cube: once, or for each element.',
  properties: { Eye, ...CLIPS },
  inputs: [0, 1],
  output: Camera,
  create([source], values, context) {
    const cameras = (): unknown[] => {
      const ProjectionMatrix = math.perspective(fround(PI / 2), 1, values.NearClip, values.FarClip);
      return FACES.map(([ahead, up]) => ({
        ViewMatrix: math.lookAt(values.Eye, single3.add(values.Eye, ahead), up),
        ProjectionMatrix,
      }));
    };
    return source === undefined ? fromIterable(context, cameras) : flattenItems(source, cameras);
  },
});

const Pose = tupleOf([Point3d, Point3d]);

const scaledBy = (point: Vector, scale: Vector): Vector => single3.of((axis) => fround(point[axis]) * scale[axis]);

function matrixOfPose([rotation, translation]: Vector[], scale: Vector): Matrix {
  const axis = scaledBy(rotation, scale);
  const angle = single3.length(axis);
  const turned = angle > 0 ? math.rotationAbout(single3.shrink(axis, angle), angle) : math.identityMatrix();
  return { ...turned, Row3: { ...scaledBy(translation, scale), W: 1 } };
}

function poseOfMatrix(matrix: Matrix, scale: Vector): Vector[] {
  const turn = math.axisAndAngle(math.rotationOf(matrix, true));
  return [scaledBy(single3.scale(turn, turn.W), scale), scaledBy(matrix.Row3, scale)];
}

const ExtrinsicsTransform = defineOperator({
  name: 'ExtrinsicsTransform',
  summary: 'Makes a matrix of a rotation vector and a translation, or those of a matrix.',
  properties: { Scale: property(nullableOf(Vector3), null, 'A factor for each axis.') },
  inputs: 1,
  build(node) {
    const ONE = vector3(1, 1, 1);
    if (isAssignable(node.inputs[0], Matrix4)) {
      return { output: Pose, transform: (matrix, { Scale }) => poseOfMatrix(matrix as Matrix, Scale ?? ONE) };
    }
    node.convertInput(0, Pose);
    return { output: Matrix4, transform: (pose, { Scale }) => matrixOfPose(pose as Vector[], Scale ?? ONE) };
  },
});

/** The projective map that takes (-1, -1), (-1, 1), (1, 1) and (1, -1) to `corners`, laid out as Bonsai lays it out. */
function warp(corners: readonly Vector[]): Matrix {
  if (corners.length !== 4) throw new ShohinError('bad-value', `Destination needs 4 corners, not ${corners.length}`);
  const [start, above, opposite, beside] = corners;
  const cross = (a: Vector, b: Vector): number => a.X * b.Y - a.Y * b.X;
  const minus = (a: Vector, b: Vector): Vector => ({ X: a.X - b.X, Y: a.Y - b.Y });
  const [toAbove, toBeside] = [minus(above, opposite), minus(beside, opposite)];
  const skew = minus(minus(start, above), toBeside);
  // Each corner's weight in homogeneous coordinates; the first corner's is 1.
  const aboveWeight = 1 + cross(skew, toBeside) / cross(toAbove, toBeside);
  const besideWeight = 1 + cross(toAbove, skew) / cross(toAbove, toBeside);
  const line = (first: number, up: number, across: number): Vector => {
    const [y, x] = [up * aboveWeight, across * besideWeight];
    const total = aboveWeight + besideWeight;
    return math.row((x - first) / total, (y - first) / total, 0, (x + y) / total);
  };
  return math.fromRows(
    line(start.X, above.X, beside.X),
    line(start.Y, above.Y, beside.Y),
    math.row(0, 0, 1, 0),
    line(1, 1, 1),
  );
}

const WarpPerspective = defineOperator({
  name: 'WarpPerspective',
  summary: "Gives, for each element, the matrix that moves the window's corners to others.",
  properties: { Destination: property(arrayOf(Point2f), null, 'The corners, clockwise from the bottom left.') },
  inputs: 1,
  output: Matrix4,
  transform: (_, { Destination }) => (Destination === null ? math.identityMatrix() : warp(Destination)),
});

export const cameraOperators: readonly OperatorDefinition[] = [
  defineMaker(
    'CreateOrthographic',
    'Makes a parallel projection.',
    Matrix4,
    { Width: single(2, 'The width that is seen.'), Height: single(2, 'The height that is seen.'), ...CLIPS },
    ({ Width, Height, NearClip, FarClip }) => math.centredOrthographic(Width, Height, NearClip, FarClip),
  ),
  offCentre('CreateOrthographicOffCenter', 'a parallel', math.orthographic),
  offCentre('CreatePerspectiveOffCenter', 'a perspective', math.frustum),
  defineMaker(
    'CreatePerspectiveFieldOfView',
    'Makes a perspective projection.',
    Matrix4,
    {
      FovY: single(fround(PI) / 3, 'The vertical field of view, in radians.'),
      AspectRatio: single(1, 'Width over height.'),
      ...CLIPS,
    },
    ({ FovY, AspectRatio, NearClip, FarClip }) => math.perspective(FovY, AspectRatio, NearClip, FarClip),
  ),
  defineMaker(
    'CreateLookAt',
    "Makes a camera's view matrix.",
    Matrix4,
    {
      Eye,
      Target: property(Vector3, vector3(0, 0, -1), 'What it looks at.'),
      Up: property(Vector3, vector3(0, 1, 0), 'Which way is up.'),
    },
    (values) => math.lookAt(values.Eye, values.Target, values.Up),
  ),
  ...[CreateCubemapCamera, ExtrinsicsTransform, WarpPerspective],
];
