import { defineOperator, property, type OperatorDefinition, type Property } from '../../src/compiler/index.js';
import { arrayOf, defineClass, Types } from '../../src/dotnet/index.js';
import { RandomType, type Random } from '../../src/dotnet/library/random.js';
import { Vector2 } from '../../src/dotnet/vectors/opentk.js';
import { just, map } from '../../src/runtime/index.js';
import { combineLatest, reduce } from '../../src/runtime/rx/index.js';
import { defineMaker } from '../kit/define-maker.js';
import { looks } from '../kit/looks.js';
import { permutation, runRandom } from '../kit/random.js';
import { atLeast } from '../kit/require.js';

const { Byte, Int32, Single } = Types;

/** Vertices are of use only to a graphics card, so none is worked out, and to ask for one is reported as missing. */
const Vertices = defineClass({ name: 'Vertices', namespace: 'BonVision', incomplete: true });

function textureVector(name: string, what: string, value: number): OperatorDefinition {
  const along = (axis: string): Property<number> => property(Single, value, `The ${what} along ${axis}.`);
  return defineMaker(name, `Makes a texture's ${what}.`, Vector2, { X: along('x'), Y: along('y') }, ({ X, Y }) => ({
    X,
    Y,
  }));
}

const CreateVertexGrid = defineOperator({
  name: 'CreateVertexGrid',
  summary: 'Stands for a mesh made of all the rows of a calibration.',
  inputs: 1,
  output: Vertices,
  create: ([rows]) => reduce(rows, () => ({ add: () => undefined, result: () => ({}) })),
});

const GREY = 128;

const CreateSparseNoiseGrid = defineOperator({
  name: 'CreateSparseNoiseGrid',
  summary: 'Gives, for each element, a grey grid with some cells black or white. A second input gives the generator.',
  properties: {
    Rows: property(Int32, 0, 'The height of the grid.'),
    Columns: property(Int32, 0, 'Its width.'),
    ActiveQuads: property(Int32, 0, 'How many cells are not grey.'),
  },
  inputs: [1, 2],
  output: arrayOf(Byte),
  build(node) {
    if (node.inputs.length > 1) node.convertInput(1, RandomType);
    return {
      create: ([source, generators], values, context) =>
        map(combineLatest([source, generators ?? just(runRandom(context))]), (pair) => {
          const [, random] = pair as [unknown, Random];
          const length = atLeast(0, 'Rows × Columns', values.Rows * values.Columns);
          const cells = Array.from({ length }, (_, at) =>
            at < values.ActiveQuads ? 255 * random.between(0, 2) : GREY,
          );
          return permutation(cells, random);
        }),
    };
  },
});

export const gridOperators: readonly OperatorDefinition[] = [
  textureVector('CreateTextureScale', 'scale', 1),
  textureVector('CreateTextureShift', 'shift', 0),
  defineMaker(
    'CreateSphereGrid',
    'Stands for the mesh of a part of a sphere.',
    Vertices,
    looks('Left Right Bottom Top'),
    () => ({}),
  ),
  CreateVertexGrid,
  CreateSparseNoiseGrid,
];
