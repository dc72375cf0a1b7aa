import { defineOperator } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { convert, type ScalarType, scalarTypeOf, tensorOf } from '../../src/tensor/index.js';
import {
  arrayOf,
  fromJavaScript,
  inspect,
  isDynamic,
  isList,
  isNumeric,
  sameType,
  type Type,
} from '../../src/dotnet/index.js';
import { narrow } from '../../src/dotnet/values/long.js';
import { Mat } from '../kit/arrays/mat.js';
import { chosenType, device, optionalScalarType, scalarType } from './properties.js';
import { ELEMENT_TYPES, scalarTypeNamed, Tensor, type TensorValue } from '../kit/arrays/tensor.js';

type TensorMaker = (value: unknown, wanted: ScalarType | undefined) => TensorValue;

function scalarTypeFor(element: Type): ScalarType | undefined {
  const exact = Object.entries(ELEMENT_TYPES).find(([, type]) => sameType(type, element))?.[0] as
    ScalarType | undefined;
  if (exact !== undefined || !(isNumeric(element) || isDynamic(element))) return exact;
  return element.kind === 'integer' ? 'Int64' : 'Float64';
}

/** As in Bonsai.ML, a matrix keeps its depth whatever Type says. Torch has no UInt16. */
const fromMat = (mat: TensorValue): TensorValue => (scalarTypeOf(mat) === 'UInt16' ? convert(mat, 'Int32') : mat);

const fromDynamic: TensorMaker = (value, wanted) => {
  if (isList(value)) return tensorOf(value as number[], [value.length], wanted ?? 'Float64');
  return typeof value === 'object'
    ? fromMat(fromJavaScript(Tensor, value))
    : makerFor(inspect(value).type)(value, wanted);
};

function makerFor(input: Type): TensorMaker {
  if (isDynamic(input)) return fromDynamic;
  if (sameType(input, Mat)) return (mat) => fromMat(mat as TensorValue);
  const isArray = input.kind === 'array';
  const own = scalarTypeFor(isArray ? input.args[0] : input);
  if (own === undefined) {
    throw new ShohinError('type-mismatch', `ToTensor needs a number, an array of numbers or a Mat, not ${input.name}`);
  }
  if (!isArray) return (value, wanted = own) => tensorOf([value as number], [], wanted);
  return (values, wanted = own) => tensorOf(values as number[], [(values as number[]).length], wanted);
}

const ToTensor = defineOperator({
  name: 'ToTensor',
  summary: 'Makes a tensor of each number, array or matrix. A matrix gives rows × columns × channels.',
  kind: 'transform',
  properties: { Device: device, Type: optionalScalarType },
  inputs: 1,
  output: Tensor,
  build({ inputs: [input] }) {
    const make = makerFor(input);
    return { transform: (value, { Type }) => make(value, chosenType(Type)) };
  },
});

const ConvertToArray = defineOperator({
  name: 'ConvertToArray',
  summary: 'Lists the values of each tensor, with the last axis varying fastest.',
  kind: 'transform',
  properties: { Type: scalarType },
  inputs: 1,
  accepts: [Tensor],
  build({ properties }) {
    const type = scalarTypeNamed(properties.Type);
    return {
      output: arrayOf(ELEMENT_TYPES[type]!),
      transform(tensor: TensorValue) {
        const { data } = convert(tensor, type);
        if (data instanceof BigInt64Array) return Array.from(data, narrow);
        return type === 'Bool' ? Array.from(data, Boolean) : Array.from(data);
      },
    };
  },
});

export const conversions = [ToTensor, ConvertToArray];
