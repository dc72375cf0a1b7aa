import { ShohinError } from '../support/errors.js';
import { permute } from './layout.js';
import {
  convert,
  formatShape,
  isFloating,
  resolveAxis,
  type ScalarType,
  scalarTypeOf,
  shapeError,
  sizeOf,
  type Tensor,
  tensorOf,
} from './tensor.js';

export interface Reduction {
  /** With none, every axis. */
  readonly axes?: readonly number[];
  /** Leaves each reduced axis in place, with length 1. */
  readonly keepAxes?: boolean;
  /** The values are converted to this first. */
  readonly type?: ScalarType;
}

function reduce(
  tensor: Tensor,
  { axes = [], keepAxes = false }: Reduction,
  resultType: ScalarType,
  combine: (run: Float64Array | BigInt64Array) => number | bigint,
): Tensor {
  const every = tensor.shape.map((_, axis) => axis);
  const named = axes.map((axis) => resolveAxis(axis, tensor.shape));
  if (new Set(named).size < named.length) throw shapeError(`${formatShape(axes)} names an axis twice`);
  const kept = named.length === 0 ? [] : every.filter((axis) => !named.includes(axis));
  const reduced = every.filter((axis) => !kept.includes(axis));

  const exact = convert(tensor, isFloating(scalarTypeOf(tensor)) ? 'Float64' : 'Int64');
  const runs = permute(exact, [...kept, ...reduced]).data as Float64Array | BigInt64Array;
  const length = sizeOf(reduced.map((axis) => tensor.shape[axis]));
  const shape = (keepAxes ? every : kept).map((axis) => (kept.includes(axis) ? tensor.shape[axis] : 1));
  const values = Array.from({ length: sizeOf(shape) }, (_, i) => combine(runs.subarray(i * length, (i + 1) * length)));
  return tensorOf(values, shape, resultType);
}

function total(run: Float64Array | BigInt64Array): number | bigint {
  return run instanceof BigInt64Array ? run.reduce((a, b) => a + b, 0n) : run.reduce((a, b) => a + b, 0);
}

/** Integers sum to Int64, unless a type is given. */
export function sum(tensor: Tensor, reduction: Reduction = {}): Tensor {
  const own = scalarTypeOf(tensor);
  const type = reduction.type ?? (isFloating(own) ? own : 'Int64');
  return reduce(convert(tensor, type), reduction, type, total);
}

export function mean(tensor: Tensor, reduction: Reduction = {}): Tensor {
  const type = reduction.type ?? scalarTypeOf(tensor);
  if (!isFloating(type)) {
    throw new ShohinError('bad-scalar-type', `a mean needs Float32 or Float64, not ${type}`, { hint: 'set its Type' });
  }
  return reduce(convert(tensor, type), reduction, type, (run) => Number(total(run)) / run.length);
}

function placeOfExtreme(tensor: Tensor, axis: number | undefined, sign: 1 | -1): Tensor {
  return reduce(tensor, { axes: axis === undefined ? [] : [axis] }, 'Int64', (run) => {
    if (run.length === 0) throw shapeError(`a tensor of shape ${formatShape(tensor.shape)} has no extreme`);
    let best = 0;
    for (let i = 0; i < run.length; i++) {
      if (Number.isNaN(run[i])) return i;
      if (sign > 0 ? run[i] > run[best] : run[i] < run[best]) best = i;
    }
    return best;
  });
}

/** The place of the first maximum, along an axis or among all values. NaN counts as the extreme, as in Torch. */
export function argmax(tensor: Tensor, axis?: number): Tensor {
  return placeOfExtreme(tensor, axis, 1);
}

export function argmin(tensor: Tensor, axis?: number): Tensor {
  return placeOfExtreme(tensor, axis, -1);
}
