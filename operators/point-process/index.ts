import type { OperatorPackage } from '../../src/compiler/index.js';
import { CreatePointProcessModel } from './create.js';
import { Decode, Encode, GetModel } from './decoding.js';
import { LoadPointProcessModel, SavePointProcessModel } from './files.js';
import { SelectUnitIds } from './select-unit-ids.js';
import { GetClassifierData, GetDecoderData } from './summaries.js';
import {
  ClassifierData,
  ClassifierDataFrame,
  DecoderData,
  DecoderDataFrame,
  Model,
  NAMESPACE,
} from '../kit/decoder-types.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: NAMESPACE,
    namespace: NAMESPACE,
    operators: [
      CreatePointProcessModel,
      Encode,
      Decode,
      GetDecoderData,
      GetClassifierData,
      GetModel,
      SelectUnitIds,
      SavePointProcessModel,
      LoadPointProcessModel,
    ],
    types: [Model, DecoderData, DecoderDataFrame, ClassifierData, ClassifierDataFrame],
  },
];
