export const DECODER_CODES = {
  'no-model': 'There is no model of that name, or in that folder.',
  'duplicate-model': 'Two models have one name.',
  'bad-count': 'A spike count is negative or not whole.',
  'bad-model': 'A saved model is damaged.',
  'newer-model': 'A saved model is from a later shohin.',
  'model-changed': 'The model learned more while it was smoothing.',
  'model-disposed': 'The model was used after it was disposed of.',
  'not-a-classifier': 'The model has no states to give.',
  'path-taken': 'Something other than a model is where one is to be saved.',
  'device-unavailable': 'The device or back end that was asked for is not here.',
};
