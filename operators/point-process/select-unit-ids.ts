import { defineOperator, property } from '../../src/compiler/index.js';
import { concat, convert, formatShape, index, parseTensor, shapeError, zeros } from '../../src/tensor/index.js';
import { tupleOf } from '../../src/dotnet/index.js';
import { Tensor, type TensorValue } from '../kit/arrays/tensor.js';
import { Name } from './models.js';

const NONE = zeros([0], 'Int32');

function parseIds(text: string): TensorValue {
  const list = text.trim();
  return list === '' ? NONE : parseTensor(list.startsWith('[') ? list : `[${list}]`, 'Int32');
}

export const SelectUnitIds = defineOperator({
  name: 'SelectUnitIds',
  summary: "Gives the chosen units' columns of each batch of counts, paired with their ids.",
  properties: {
    Name,
    UnitIds: property(Tensor, NONE, 'The columns to take, such as [0, 3].', {
      parse: parseIds,
      read: ({ text }) => parseIds(text),
    }),
  },
  inputs: 1,
  accepts: [Tensor],
  output: tupleOf([Tensor, Tensor]),
  transform(value, { UnitIds }) {
    const counts = value as TensorValue;
    const ids = convert(UnitIds, 'Int32');
    if (ids.shape.length !== 1)
      throw shapeError(`expected UnitIds of shape [K], but received ${formatShape(ids.shape)}`);
    if (ids.data.length === 0) return [zeros([0]), ids];
    if (counts.shape.length < 2) {
      throw shapeError(`expected spike counts of shape [M, U], but received ${formatShape(counts.shape)}`);
    }
    const columns = Array.from(ids.data as Int32Array, (id) => index(counts, [{}, id, 'None']));
    return [concat(columns, 1), ids];
  },
});
