import {
  defineOperator,
  type OperatorDefinition,
  type Properties,
  property,
  type ValuesOf,
} from '../../src/compiler/index.js';
import { map } from '../../src/runtime/index.js';
import * as tensors from '../../src/tensor/index.js';
import { elementsOf, enumerableOf, tupleOf, Types } from '../../src/dotnet/index.js';
import { chosenType, Count, counts, device, optionalScalarType, scalarType } from './properties.js';
import { scalarTypeNamed, Tensor, type TensorValue } from '../kit/arrays/tensor.js';

const onTensors = { inputs: 1, accepts: [Tensor], output: Tensor };

function defineTransform<Definitions extends Properties>(
  name: string,
  summary: string,
  properties: Definitions,
  transform: (tensor: TensorValue, values: ValuesOf<Definitions>) => TensorValue,
): OperatorDefinition {
  return defineOperator({ name, summary, properties, ...onTensors, transform });
}

function defineReduction(name: string, summary: string, reduce: typeof tensors.sum): OperatorDefinition {
  const properties = {
    Dimensions: counts([], 'The axes to reduce; with none, all of them.'),
    KeepDimensions: property(Types.Boolean, false, 'Whether the reduced axes stay, with length 1.'),
    Type: optionalScalarType,
  };
  return defineTransform(name, summary, properties, (tensor, { Dimensions, KeepDimensions, Type }) =>
    reduce(tensor, { axes: Dimensions ?? [], keepAxes: KeepDimensions, type: chosenType(Type) }),
  );
}

const Index = defineOperator({
  name: 'Index',
  summary: 'Takes a part of each tensor, with indices written as in Python.',
  kind: 'transform',
  properties: { Value: property(Types.String, '', 'The indices, such as "0, 2:5" or "..., -1".') },
  ...onTensors,
  create([source], { Value }) {
    const indices = tensors.parseIndices(Value ?? '');
    return map(source, (tensor) => tensors.index(tensor as TensorValue, indices));
  },
});

const Concat = defineOperator({
  name: 'Concat',
  summary: 'Joins the tensors of each tuple or list along an axis.',
  kind: 'transform',
  properties: { Dimension: property(Count, 0, 'The axis to join along.') },
  inputs: 1,
  output: Tensor,
  build(node) {
    const [input] = node.inputs;
    node.convertInput(0, input.kind === 'tuple' ? tupleOf(input.args.map(() => Tensor)) : enumerableOf(Tensor));
    return { transform: (parts, { Dimension }) => tensors.concat([...elementsOf(parts)] as TensorValue[], Dimension) };
  },
});

export const transforms = [
  defineTransform('Clone', 'Copies each tensor.', {}, tensors.clone),
  defineTransform(
    'ToDevice',
    'Passes each tensor on: tensors stay in main memory.',
    { Device: device },
    (tensor) => tensor,
  ),
  defineTransform(
    'ConvertScalarType',
    'Converts the elements of each tensor.',
    { Type: scalarType },
    (tensor, { Type }) => tensors.convert(tensor, scalarTypeNamed(Type)),
  ),
  defineTransform(
    'Reshape',
    'Gives the values of each tensor another shape.',
    { Dimensions: counts([0], 'The length of each axis. One may be -1, for whatever is left.') },
    (tensor, { Dimensions }) => tensors.reshape(tensor, Dimensions),
  ),
  defineTransform(
    'Permute',
    'Reorders the axes of each tensor.',
    { Dimensions: counts([0], 'The axes, in their new order.') },
    (tensor, { Dimensions }) => tensors.permute(tensor, Dimensions),
  ),
  defineReduction('Sum', 'Sums each tensor along some of its axes.', tensors.sum),
  defineReduction('Mean', 'Averages each tensor along some of its axes.', tensors.mean),
  Index,
  Concat,
];
