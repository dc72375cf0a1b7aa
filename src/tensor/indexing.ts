import { ShohinError } from '../support/errors.js';
import { gather } from './layout.js';
import { formatShape, shapeError, stridesOf, type Tensor } from './tensor.js';

interface Slice {
  readonly start?: number;
  readonly stop?: number;
  readonly step?: number;
}

/** One place in Python's `tensor[…]`. A boolean adds an axis, of length 1 or 0. */
export type TensorIndex = number | Slice | boolean | 'None' | '...';

function parseIndex(text: string): TensorIndex {
  if (text === 'None' || text === '...') return text;
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  const bounds = text.split(':').map((bound) => bound.trim());
  if (bounds.length < 2 || bounds.length > 3 || !bounds.every((bound) => /^([+-]?\d+)?$/.test(bound))) {
    throw new ShohinError('bad-index', `"${text}" is not an index`, {
      hint: 'write as in Python: 0, 2:5, :, None, ...',
    });
  }
  const [start, stop, step] = bounds.map((bound) => (bound === '' ? undefined : Number(bound)));
  if (step !== undefined && step <= 0) throw new ShohinError('bad-index', `the step of "${text}" must be above 0`);
  return { start, stop, step };
}

/** Reads `0, 2:5, ..., None`. No text at all is index 0, as in Bonsai.ML. */
export function parseIndices(text: string): TensorIndex[] {
  return text === '' ? [0] : text.split(',').map((part) => parseIndex(part.trim()));
}

function spellOutEllipsis(indices: readonly TensorIndex[], shape: readonly number[]): Exclude<TensorIndex, '...'>[] {
  const spare = shape.length - indices.filter((at) => typeof at === 'number' || typeof at === 'object').length;
  if (spare < 0) throw shapeError(`too many indices for a tensor of shape ${formatShape(shape)}`);
  const first = indices.indexOf('...');
  const wholeAxes = Array.from({ length: spare }, (): Slice => ({}));
  return indices.toSpliced(first < 0 ? indices.length : first, 0, ...wholeAxes).filter((at) => at !== '...');
}

export function index(tensor: Tensor, indices: readonly TensorIndex[]): Tensor {
  const sourceStrides = stridesOf(tensor.shape);
  const shape: number[] = [];
  const strides: number[] = [];
  let offset = 0;
  let axis = 0;
  for (const at of spellOutEllipsis(indices, tensor.shape)) {
    if (at === 'None' || typeof at === 'boolean') {
      shape.push(at === false ? 0 : 1);
      strides.push(0);
      continue;
    }
    const length = tensor.shape[axis];
    if (typeof at === 'number') {
      if (at < -length || at >= length) {
        throw shapeError(`index ${at} is outside axis ${axis} of shape ${formatShape(tensor.shape)}`);
      }
      offset += (at < 0 ? at + length : at) * sourceStrides[axis];
    } else {
      const within = (bound: number): number => (bound < 0 ? Math.max(bound + length, 0) : Math.min(bound, length));
      const { start = 0, stop = length, step = 1 } = at;
      shape.push(Math.max(0, Math.ceil((within(stop) - within(start)) / step)));
      strides.push(step * sourceStrides[axis]);
      offset += within(start) * sourceStrides[axis];
    }
    axis++;
  }
  return gather(tensor, shape, strides, offset);
}
