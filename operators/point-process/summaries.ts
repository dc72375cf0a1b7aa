import { defineOperator } from '../../src/compiler/index.js';
import type { PointProcessModel } from '../../src/decoder/model.js';
import { isClassifier } from '../../src/decoder/settings.js';
import { summarizeWithPositions } from '../../src/decoder/summaries.js';
import { ShohinError } from '../../src/support/errors.js';
import { Tensor, type TensorValue } from '../kit/arrays/tensor.js';
import { modelNamed } from '../kit/decoder-models.js';
import { Name } from './models.js';
import { ClassifierDataFrame, DecoderDataFrame, type DecoderDataValue } from '../kit/decoder-types.js';

function dataOf(model: PointProcessModel, posterior: unknown): [DecoderDataValue, stateProbabilities?: TensorValue] {
  const { summary, positions } = summarizeWithPositions(model, posterior as TensorValue);
  const { centerOfMass, estimate, map, spread, stateProbabilities } = summary;
  return [
    {
      Posterior: positions,
      CenterOfMass: centerOfMass,
      MaximumAPosterioriEstimate: map,
      Spread: spread,
      Estimate: estimate,
    },
    stateProbabilities,
  ];
}

export const GetDecoderData = defineOperator({
  name: 'GetDecoderData',
  summary:
    'Gives the estimate, the most likely grid point, the centre of mass and the spread of each row of a posterior.',
  properties: { Name },
  inputs: 1,
  accepts: [Tensor],
  output: DecoderDataFrame,
  transform(posterior, { Name }, context) {
    const [DecoderData] = dataOf(modelNamed(Name, context), posterior);
    return { DecoderData, Name, ...DecoderData };
  },
});

export const GetClassifierData = defineOperator({
  name: 'GetClassifierData',
  summary: "Gives the probability of each state in a classifier's posterior, and the estimates over all states.",
  properties: { Name },
  inputs: 1,
  accepts: [Tensor],
  output: ClassifierDataFrame,
  transform(posterior, { Name }, context) {
    const model = modelNamed(Name, context);
    if (!isClassifier(model.settings)) {
      throw new ShohinError('not-a-classifier', `the model '${Name}' has no states to classify`, {
        hint: 'use GetDecoderData, or set DecoderType to HybridStateSpaceClassifier',
      });
    }
    const [DecoderData, StateProbabilities] = dataOf(model, posterior);
    return { ClassifierData: { DecoderData, StateProbabilities }, Name, DecoderData, StateProbabilities };
  },
});
