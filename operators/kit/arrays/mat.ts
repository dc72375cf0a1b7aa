import { ShohinError } from '../../../src/support/errors.js';
import {
  type ScalarType,
  scalarTypeOf,
  type Tensor,
  type TensorData,
  bytesPerElement,
  sizeOf,
  zeros,
} from '../../../src/tensor/index.js';
import { defineClass, defineEnum, isDynamic, type Type, Types } from '../../../src/dotnet/index.js';
import { roundHalfToEven } from '../../../src/dotnet/values/long.js';
import { Scalar, Size, type Structure } from '../../../src/dotnet/vectors/opencv.js';

/** A tensor of rows × columns × channels. */
export type MatValue = Tensor<Exclude<TensorData, BigInt64Array>>;

/** In the order of OpenCV's depths, with the least and the greatest value of those that are integers. */
const DEPTHS: readonly (readonly [name: string, type: ScalarType, least?: number, most?: number])[] = [
  ['U8', 'Byte', 0, 255],
  ['S8', 'Int8', -128, 127],
  ['U16', 'UInt16', 0, 65535],
  ['S16', 'Int16', -32768, 32767],
  ['S32', 'Int32', -(2 ** 31), 2 ** 31 - 1],
  ['F32', 'Float32'],
  ['F64', 'Float64'],
];

export const Depth = defineEnum({ name: 'Depth', namespace: 'OpenCV.Net', members: DEPTHS.map(([name]) => name) });

export function scalarTypeOfDepth(depth: number): ScalarType {
  if (depth in DEPTHS) return DEPTHS[depth][1];
  throw new ShohinError('bad-value', `${depth} is not a depth`);
}

/** A matrix of these values, stored as OpenCV does: rounded to even, and held within the type's range. */
export function matOf(values: ArrayLike<number>, shape: readonly number[], type: ScalarType): MatValue {
  const [, , least, most] = DEPTHS.find(([, candidate]) => candidate === type)!;
  const mat = zeros(shape, type) as MatValue;
  if (least === undefined) mat.data.set(values);
  else
    for (let i = 0; i < values.length; i++) mat.data[i] = Math.min(most!, Math.max(least, roundHalfToEven(values[i])));
  return mat;
}

export function mapMat(mat: MatValue, change: (value: number) => number, type = scalarTypeOf(mat)): MatValue {
  return matOf(Float64Array.from(mat.data, change), mat.shape, type);
}

const depthOf = (mat: MatValue): number => DEPTHS.findIndex(([, type]) => type === scalarTypeOf(mat));

/** A program may leave out the channels, or the rows too. */
function matFrom(value: unknown): MatValue | undefined {
  const { shape, data } = Object(value) as Partial<MatValue>;
  if (!Array.isArray(shape) || shape.length > 3 || data?.length !== sizeOf(shape)) return undefined;
  const [rows, columns, channels = 1] = shape.length < 2 ? [1, data.length] : shape;
  const type = scalarTypeOf({ shape, data });
  return type === 'Int64' || type === 'Bool' ? undefined : matOf(data, [rows, columns, channels], type);
}

/** The channels of one cell. */
function cellAt({ shape: [rows, columns, channels], data }: MatValue, row: number, column: number): MatValue['data'] {
  const start = (row * columns + column) * channels;
  if (row >= 0 && row < rows && column >= 0 && column < columns) return data.subarray(start, start + channels);
  throw new ShohinError('out-of-range', `row ${row}, column ${column} is outside a matrix of ${rows} × ${columns}`);
}

function nthCell(mat: MatValue, index: number): MatValue['data'] {
  return cellAt(mat, Math.floor(index / mat.shape[1]), index % mat.shape[1]);
}

export function scalarOf(channels: Iterable<number>): Structure {
  const [Val0 = 0, Val1 = 0, Val2 = 0, Val3 = 0] = channels;
  return { Val0, Val1, Val2, Val3 };
}

/** The type of a result that is a matrix or an image, whichever the input is. Images are Dynamic here. */
export function matUnlessDynamic(input: Type): Type {
  return isDynamic(input) ? input : Mat;
}

export const Mat = defineClass<MatValue>({
  name: 'Mat',
  namespace: 'OpenCV.Net',
  incomplete: true,
  members: [
    { name: 'Rows', type: Types.Int32, get: ({ shape }) => shape[0] },
    { name: 'Cols', type: Types.Int32, get: ({ shape }) => shape[1] },
    { name: 'Channels', type: Types.Int32, get: ({ shape }) => shape[2] },
    { name: 'Depth', type: Depth, get: depthOf },
    { name: 'ElementSize', type: Types.Int32, get: (mat) => mat.shape[2] * bytesPerElement(scalarTypeOf(mat)) },
    { name: 'Size', type: Size, get: ({ shape }) => ({ Width: shape[1], Height: shape[0] }) },
  ],
  methods: [
    {
      name: 'GetReal',
      parameters: [Types.Int32, Types.Int32],
      returns: Types.Double,
      call: (mat, row: number, column: number) => cellAt(mat, row, column)[0],
    },
    {
      name: 'GetReal',
      parameters: [Types.Int32],
      returns: Types.Double,
      call: (mat, index: number) => nthCell(mat, index)[0],
    },
  ],
  indexer: [
    { parameters: [Types.Int32], returns: Scalar, get: (mat, index: number) => scalarOf(nthCell(mat, index)) },
    {
      parameters: [Types.Int32, Types.Int32],
      returns: Scalar,
      get: (mat, row: number, column: number) => scalarOf(cellAt(mat, row, column)),
    },
  ],
  is: (value) => (value as MatValue | null)?.shape?.length === 3 && ArrayBuffer.isView((value as MatValue).data),
  from: matFrom,
  toText: (mat) =>
    `{Rows=${mat.shape[0]}, Cols=${mat.shape[1]}, Depth=${DEPTHS[depthOf(mat)][0]}, Channels=${mat.shape[2]}}`,
});
