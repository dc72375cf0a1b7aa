import { type Grid, strideOf } from '../../src/decoder/grid.js';
import { isModel, type PointProcessModel } from '../../src/decoder/model.js';
import {
  DECODER_TYPES,
  ENCODER_TYPES,
  ESTIMATION_METHODS,
  ESTIMATORS,
  TRANSITIONS_TYPES,
} from '../../src/decoder/options.js';
import { arrayOf, defineClass, defineEnum, membersOf, type Type, Types } from '../../src/dotnet/index.js';
import { ScalarType, scalarTypeCode, Tensor, type TensorValue } from './arrays/tensor.js';

export const NAMESPACE = 'Bonsai.ML.PointProcessDecoder';
const CORE = 'PointProcessDecoder.Core';

function enumeration(name: string, namespace: string, members: readonly string[]): Type<number> {
  return defineEnum({ name, namespace, members: [...members] });
}

export const SUFFIX_TYPES = ['None', 'DateTime', 'Guid'] as const;

export const SuffixType = enumeration('SuffixType', NAMESPACE, SUFFIX_TYPES);
export const Estimator = enumeration('Estimator', NAMESPACE, ESTIMATORS);
export const EncoderType = enumeration('EncoderType', `${CORE}.Encoder`, ENCODER_TYPES);
export const EstimationMethod = enumeration('EstimationMethod', `${CORE}.Estimation`, ESTIMATION_METHODS);
export const DecoderType = enumeration('DecoderType', `${CORE}.Decoder`, DECODER_TYPES);
export const TransitionsType = enumeration('TransitionsType', `${CORE}.Transitions`, TRANSITIONS_TYPES);

/** N×D: the coordinates of every grid point. */
function pointsOf(grid: Grid): TensorValue {
  const { axes, size } = grid;
  const data = new Float32Array(size * axes.length);
  axes.forEach((points, axis) => {
    const stride = strideOf(grid, axis);
    for (let point = 0; point < size; point++) {
      data[point * axes.length + axis] = points[Math.floor(point / stride) % points.length];
    }
  });
  return { shape: [size, axes.length], data };
}

const StateSpace = defineClass<Grid>({
  name: 'IStateSpace',
  namespace: CORE,
  members: [
    { name: 'Dimensions', type: Types.Int32, get: ({ shape }) => shape.length },
    { name: 'Shape', type: arrayOf(Types.Int64), get: ({ shape }) => [...shape] },
    { name: 'Points', type: Tensor, get: pointsOf },
  ],
});

export const Model = defineClass<PointProcessModel>({
  name: 'PointProcessModel',
  namespace: CORE,
  members: [
    { name: 'ScalarType', type: ScalarType, get: ({ settings }) => scalarTypeCode(settings.scalarType) },
    { name: 'StateSpace', type: StateSpace, get: ({ grid }) => grid },
    { name: 'PlaceFields', type: Tensor, get: (model) => model.placeFields() },
    { name: 'Occupancy', type: Tensor, get: (model) => model.occupancy() },
  ],
  is: isModel,
});

export interface DecoderDataValue {
  readonly Posterior: TensorValue;
  readonly CenterOfMass: TensorValue;
  readonly MaximumAPosterioriEstimate: TensorValue;
  readonly Spread: TensorValue;
  /** Our own: the estimator's best guess. */
  readonly Estimate: TensorValue;
}

export interface ClassifierDataValue {
  readonly DecoderData: DecoderDataValue;
  readonly StateProbabilities: TensorValue;
}

export const DecoderData = defineClass<DecoderDataValue>({
  name: 'DecoderData',
  namespace: `${CORE}.Decoder`,
  valueType: true,
  members: {
    Posterior: Tensor,
    CenterOfMass: Tensor,
    MaximumAPosterioriEstimate: Tensor,
    Spread: Tensor,
    Estimate: Tensor,
  },
});

export const ClassifierData = defineClass<ClassifierDataValue>({
  name: 'ClassifierData',
  namespace: `${CORE}.Decoder`,
  valueType: true,
  members: { DecoderData, StateProbabilities: Tensor },
});

/** The data and the model's name. It has the data's own members too, which files from Bonsai.ML 0.4 select directly. */
function frameOf(data: Type): Type {
  const inner = Object.fromEntries(membersOf(data).map(({ name, type }) => [name, type]));
  const members = { [data.name]: data, Name: Types.String, ...inner };
  return defineClass({
    name: `${data.name}Frame`,
    namespace: NAMESPACE,
    valueType: true,
    members,
    castTo: (to) => (to === data ? (frame) => (frame as Record<string, unknown>)[data.name] : undefined),
  });
}

export const DecoderDataFrame = frameOf(DecoderData);
export const ClassifierDataFrame = frameOf(ClassifierData);
