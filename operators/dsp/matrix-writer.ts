import { defineOperator, property } from '../../src/compiler/index.js';
import { flow } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { bytesOf, type ScalarType, tensorOf } from '../../src/tensor/index.js';
import {
  fromJavaScript,
  inspect,
  isDynamic,
  isList,
  membersOf,
  sameType,
  type Type,
  Types,
} from '../../src/dotnet/index.js';
import { openWithSuffix, suffixProperty } from '../kit/path-suffix.js';
import { required } from '../kit/required.js';
import { writeThrough } from '../../src/transport/writing.js';
import { Mat, type MatValue } from '../kit/arrays/mat.js';
import { POINTS, Scalar, Size, type Structure } from '../../src/dotnet/vectors/opencv.js';
import { transposed } from './conversions.js';
import { LAYOUTS, MatrixLayout } from './matrix-layout.js';

type Encoder = (value: unknown, layout: number) => Uint8Array;

/** Unsigned values wrap into the same bytes as signed ones. */
const STORED_AS: Readonly<Record<string, ScalarType>> = {
  Boolean: 'Bool',
  Byte: 'Byte',
  SByte: 'Int8',
  Int16: 'Int16',
  UInt16: 'UInt16',
  Int32: 'Int32',
  UInt32: 'Int32',
  Int64: 'Int64',
  UInt64: 'Int64',
  Single: 'Float32',
  Double: 'Float64',
};

const encodeMat: Encoder = (mat, layout) =>
  bytesOf(layout === LAYOUTS.ColumnMajor ? transposed(mat as MatValue) : (mat as MatValue));

function encodeDynamic(value: unknown, layout: number): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (isList(value)) return Buffer.concat(Array.from(value, (item) => encodeDynamic(item, layout)));
  return typeof value === 'object'
    ? encodeMat(fromJavaScript(Mat, value), layout)
    : encoderFor(inspect(value).type)(value, layout);
}

function encoderFor(input: Type): Encoder {
  if (sameType(input, Mat)) return encodeMat;
  const element = input.kind === 'array' ? input.args[0] : input;
  if (isDynamic(element)) return encodeDynamic;
  const fields = [...POINTS, Scalar, Size].some((type) => sameType(type, element)) ? membersOf(element) : undefined;
  const type = STORED_AS[(fields?.[0].type ?? element.traits.enumeration?.underlying ?? element).name];
  if (type === undefined) {
    throw new ShohinError(
      'type-mismatch',
      `MatrixWriter needs a Mat, or numbers or points alone or in arrays, not ${input.name}`,
    );
  }
  return (value) => {
    const items = (element === input ? [value] : value) as unknown[];
    const numbers = (
      fields ? items.flatMap((item) => fields.map(({ name }) => (item as Structure)[name])) : items
    ) as number[];
    return bytesOf(tensorOf(numbers, [numbers.length], type));
  };
}

export const MatrixWriter = defineOperator({
  name: 'MatrixWriter',
  summary: 'Writes matrices, numbers or arrays to a raw binary file.',
  kind: 'sink',
  properties: {
    Path: property(Types.String, null, 'The file to write. Its folder is made if need be.', { path: true }),
    Suffix: suffixProperty,
    Overwrite: property(Types.Boolean, false, 'Whether the file may exist already.'),
    Layout: property(MatrixLayout, LAYOUTS.ColumnMajor, "The order of each matrix's values in the file."),
  },
  effects: ['file'],
  inputs: 1,
  build({ inputs: [input] }) {
    const encode = encoderFor(input);
    return {
      create([source], properties, context) {
        const { Path } = properties;
        return flow((out) => {
          const mode = properties.Overwrite ? 'overwrite' : 'create';
          const file = openWithSuffix(required(Path, 'Path'), properties.Suffix, mode, context);
          const write = (value: unknown): void => file.write(encode(value, properties.Layout));
          writeThrough(source, out, { write, close: () => file.close() }, context);
        });
      },
    };
  },
});
