import { defineOperator, property } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { bytesOf, bytesPerElement, permute, type ScalarType, scalarTypeOf, zeros } from '../../src/tensor/index.js';
import {
  arrayOf,
  elementsOf,
  elementTypeOf,
  fromJavaScript,
  isDynamic,
  nullableOf,
  sameType,
  Types,
  type Type,
} from '../../src/dotnet/index.js';
import { Depth, Mat, matOf, matUnlessDynamic, type MatValue, scalarTypeOfDepth } from '../kit/arrays/mat.js';
import { Size } from '../../src/dotnet/vectors/opencv.js';

export const ELEMENTS: Readonly<Partial<Record<ScalarType, Type>>> = {
  Byte: Types.Byte,
  Int16: Types.Int16,
  UInt16: Types.UInt16,
  Int32: Types.Int32,
  Float32: Types.Single,
  Float64: Types.Double,
};

/** How a matrix holds numbers of this type. */
export function storageOf(element: Type): ScalarType {
  return (Object.keys(ELEMENTS) as ScalarType[]).find((type) => sameType(ELEMENTS[type]!, element)) ?? 'Float64';
}

export function transposed(mat: MatValue): MatValue {
  return permute(mat, [1, 0, 2]) as MatValue;
}

const Transpose = defineOperator({
  name: 'Transpose',
  summary: 'Swaps the rows and columns of each matrix.',
  inputs: 1,
  kind: 'transform',
  build(node) {
    const output = matUnlessDynamic(node.inputs[0]);
    node.convertInput(0, Mat);
    return { output, transform: transposed };
  },
});

/** The same bytes as another size and depth. A length of 0 stands for whatever is left. */
function reinterpret(mat: MatValue, height: number, width: number, channels: number, type: ScalarType): MatValue {
  const cells = mat.data.byteLength / bytesPerElement(type) / channels;
  const rows = height || (width ? Math.floor(cells / width) : 1);
  const columns = width || Math.floor(cells / rows);
  if (rows * columns > cells)
    throw new ShohinError('bad-shape', `the array is too short for a matrix of ${rows} × ${columns}`);
  const result = zeros([rows, columns, channels], type) as MatValue;
  bytesOf(result).set(bytesOf(mat).subarray(0, result.data.byteLength));
  return result;
}

const ConvertFromArray = defineOperator({
  name: 'ConvertFromArray',
  summary: 'Makes a matrix of each array of numbers: one row, unless a size is given.',
  kind: 'transform',
  properties: {
    Size: property(Size, { Width: 0, Height: 0 }, 'The size of the matrix. A length of 0 follows from the other.'),
    Depth: property(nullableOf(Depth), null, "With a size or channels, the depth as which the array's bytes are read."),
    Channels: property(nullableOf(Types.Int32), null, 'The number of channels.'),
  },
  inputs: 1,
  output: Mat,
  build(node) {
    const own = storageOf(elementTypeOf(node.inputs[0]) ?? Types.Double);
    node.convertInput(0, arrayOf(ELEMENTS[own]!));
    return {
      transform(values: number[], { Size: { Width, Height }, Depth, Channels }) {
        const row = matOf(values, [1, values.length, 1], own);
        if (Width <= 0 && Height <= 0 && Channels === null) return row;
        return reinterpret(row, Height, Width, Channels ?? 1, Depth === null ? own : scalarTypeOfDepth(Depth));
      },
    };
  },
});

function itemsOrBytes(value: unknown): unknown[] {
  return Array.from(Object.hasOwn(Object(value), 'shape') ? bytesOf(fromJavaScript(Mat, value)) : elementsOf(value));
}

const ConvertToArray = defineOperator({
  name: 'ConvertToArray',
  summary: 'Lists the values of each matrix row by row, or the items of each list.',
  kind: 'transform',
  properties: {
    Depth: property(nullableOf(Depth), null, "The type of the array's elements; with none, a matrix gives its bytes."),
  },
  inputs: 1,
  build(node) {
    const { Depth: depth } = node.properties;
    const item = elementTypeOf(node.inputs[0]);
    if (depth === null && item !== undefined)
      return { output: arrayOf(item), transform: (items) => [...elementsOf(items)] };
    if (depth === null && isDynamic(node.inputs[0])) return { output: arrayOf(Types.Dynamic), transform: itemsOrBytes };
    node.convertInput(0, Mat);
    const type = depth === null ? undefined : scalarTypeOfDepth(depth);
    const element = type && ELEMENTS[type];
    return {
      output: arrayOf(element ?? Types.Byte),
      transform(mat: MatValue) {
        const converted = matOf(mat.data, mat.shape, type ?? scalarTypeOf(mat));
        return Array.from(element ? converted.data : bytesOf(converted));
      },
    };
  },
});

export const conversions = [Transpose, ConvertFromArray, ConvertToArray];
