import {
  convert,
  formatShape,
  resolveAxis,
  type ScalarType,
  scalarTypeOf,
  shapeError,
  sizeOf,
  stridesOf,
  type Tensor,
  zeros,
} from './tensor.js';

/** Copies out the elements that these strides reach from `offset`. */
export function gather(source: Tensor, shape: readonly number[], strides: readonly number[], offset: number): Tensor {
  const result = zeros(shape, scalarTypeOf(source));
  const place = shape.map(() => 0);
  for (let to = 0, from = offset; to < result.data.length; to++) {
    result.data[to] = source.data[from];
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      from += strides[axis];
      if (++place[axis] < shape[axis]) break;
      from -= strides[axis] * shape[axis];
      place[axis] = 0;
    }
  }
  return result;
}

/** The same values in another shape. One length may be -1, for whatever is left. */
export function reshape({ shape, data }: Tensor, lengths: readonly number[]): Tensor {
  const free = lengths.indexOf(-1);
  const wanted = free < 0 ? lengths : lengths.with(free, data.length / -sizeOf(lengths));
  if (sizeOf(wanted) !== data.length || !wanted.every((length) => Number.isInteger(length) && length >= 0)) {
    throw shapeError(`cannot reshape ${formatShape(shape)} to ${formatShape(lengths)}`);
  }
  return { shape: wanted, data };
}

export function permute(tensor: Tensor, order: readonly number[]): Tensor {
  const axes = order.map((axis) => resolveAxis(axis, tensor.shape));
  if (axes.length !== tensor.shape.length || new Set(axes).size !== axes.length) {
    throw shapeError(`${formatShape(order)} does not name each axis of shape ${formatShape(tensor.shape)} once`);
  }
  const strides = stridesOf(tensor.shape);
  return gather(
    tensor,
    axes.map((axis) => tensor.shape[axis]),
    axes.map((axis) => strides[axis]),
    0,
  );
}

const BY_WIDTH: readonly ScalarType[] = [
  'Bool',
  'Byte',
  'Int8',
  'Int16',
  'UInt16',
  'Int32',
  'Int64',
  'Float32',
  'Float64',
];

function commonType(first: ScalarType, second: ScalarType): ScalarType {
  if (first === second) return first;
  const [narrow, wide] = [first, second].sort((a, b) => BY_WIDTH.indexOf(a) - BY_WIDTH.indexOf(b));
  if (narrow === 'Byte' && wide === 'Int8') return 'Int16';
  return wide === 'UInt16' ? 'Int32' : wide;
}

/** Joins tensors along an axis that they already have. */
export function concat(tensors: readonly Tensor[], along: number): Tensor {
  if (tensors.length === 0) throw shapeError('there are no tensors to join');
  const type = tensors.map(scalarTypeOf).reduce(commonType);
  // Torch lets a tensor of shape [0] stand for nothing, whatever the shape of the others.
  const parts = tensors.filter(({ shape }) => shape.length !== 1 || shape[0] !== 0);
  if (parts.length === 0) return zeros([0], type);

  const { shape } = parts[0];
  if (shape.length === 0) throw shapeError('cannot join tensors that have no axes');
  const axis = resolveAxis(along, shape);
  const misfit = parts.find(
    (part) => part.shape.length !== shape.length || part.shape.some((length, i) => i !== axis && length !== shape[i]),
  );
  if (misfit) throw shapeError(`cannot join ${formatShape(shape)} and ${formatShape(misfit.shape)} on axis ${along}`);

  const result = zeros(
    shape.with(
      axis,
      parts.reduce((total, part) => total + part.shape[axis], 0),
    ),
    type,
  );
  const runs = sizeOf(shape.slice(0, axis));
  let start = 0;
  for (const part of parts) {
    const { data } = convert(part, type);
    const length = data.length / runs;
    for (let run = 0; run < runs; run++) {
      const values = data.subarray(run * length, (run + 1) * length);
      result.data.set(values as never, start + (run * result.data.length) / runs);
    }
    start += length;
  }
  return result;
}
