// A matrix on one axis, laid out as the tables that kernels/bands.ts reads.
import { strideOf } from '../../grid.js';
import { type AxisMap, type BandMap, multiplierOf, wrapIndex } from '../../linear-map.js';
import type { FloatArray } from '../../tensor.js';
import type { Operation } from './maps.js';
import type { Workspace } from './planes.js';

/** A larger table would cost more to make and to read than plain loops, which need none. */
const MOST_ENTRIES = 2 ** 22;
/** Plain loops add what lies beyond the taps as running sums, which wins on an axis this many times as long. */
const LONG_BESIDE_TAPS = 24;

interface Band {
  readonly length: number;
  readonly reach: number;
  readonly wraps: boolean;
  /** What index `to` takes of the value at `to + gap`. */
  entry(to: number, gap: number): number;
}

function bandFrom(map: AxisMap | BandMap, length: number): Band {
  if (map.kind === 'band') {
    const { reach, wraps, entries } = map;
    return { length, reach, wraps, entry: (to, gap) => entries[to * (2 * reach + 1) + reach + gap] };
  }
  const { taps, beyond, factors, transposed } = map;
  const entry = (to: number, gap: number): number => {
    if (to + gap < 0 || to + gap >= length) return 0;
    const tap = Math.abs(gap) < taps.length ? taps[Math.abs(gap)] : beyond;
    return factors ? tap * factors[transposed ? to + gap : to] : tap;
  };
  return { length, reach: (beyond === 0 ? taps.length : length) - 1, wraps: false, entry };
}

export function bandOperation(map: AxisMap | BandMap, space: Workspace): Operation {
  const band = bandFrom(map, space.grid.shape[map.axis]);
  const { length, reach } = band;
  const isMostlyLevel = map.kind === 'axis' && map.beyond !== 0 && length > LONG_BESIDE_TAPS * (map.taps.length + 4);
  if (isMostlyLevel || length * Math.min(length, 2 * reach + 1) > MOST_ENTRIES) return inPlainLoops(map, space);
  const inner = strideOf(space.grid, map.axis);
  return inner === 1 ? along(band, space) : across(band, inner, space);
}

function inPlainLoops(map: AxisMap | BandMap, { grid, arena, Values }: Workspace): Operation {
  const multiply = multiplierOf(map, grid);
  const values = new Float64Array(grid.size);
  return (target, source) => {
    values.set(new Values(arena.heap.memory.buffer, source, grid.size));
    multiply(values);
    new Values(arena.heap.memory.buffer, target, grid.size).set(values);
  };
}

/** The gaps that reach the axis from any of the indices from `first` to `last`. */
function gapsOf({ length, reach, wraps }: Band, first: number, last: number): [lowest: number, count: number] {
  if (wraps) return [-reach, 2 * reach + 1];
  const lowest = Math.max(-reach, -last);
  return [lowest, Math.min(reach, length - 1 - first) - lowest + 1];
}

/** Room for a table of vectors, seen both as values and as 32-bit integers. */
function tableOf(
  { arena, Values, lanes }: Workspace,
  vectors: number,
): { address: number; values: FloatArray; words: Int32Array } {
  const { address, values } = arena.allocate(Values, vectors * lanes);
  return { address, values, words: new Int32Array(values.buffer, address, 4 * vectors) };
}

function across(band: Band, inner: number, space: Workspace): Operation {
  const { length, reach } = band;
  const { kernels, lanes, grid } = space;
  const { address, values, words } = tableOf(space, length * (1 + Math.min(length + 1, 2 * reach + 1)));
  for (let to = 0, vector = 0; to < length; to++) {
    const [lowest, count] = gapsOf(band, to, to);
    words[4 * vector++] = count;
    for (let gap = lowest; gap < lowest + count; gap++, vector++) {
      words[4 * vector] = wrapIndex(to + gap, length) * inner * values.BYTES_PER_ELEMENT;
      values[lanes * vector + lanes / 2] = band.entry(to, gap);
    }
  }
  const outer = grid.size / (length * inner);
  return (target, source) => kernels.bandAcross(target, source, address, outer, length, inner);
}

function along(band: Band, space: Workspace): Operation {
  const { length, reach, wraps } = band;
  const { kernels, lanes, grid, arena, Values } = space;
  const groups = Math.ceil(length / lanes);
  const { address, values, words } = tableOf(space, groups * (1 + Math.min(length + lanes, 2 * reach + 1)));
  for (let first = (groups - 1) * lanes, vector = 0; first >= 0; first -= lanes) {
    const last = Math.min(length, first + lanes) - 1;
    const [lowest, count] = gapsOf(band, first, last);
    words.set([count, lowest * Values.BYTES_PER_ELEMENT], 4 * vector++);
    for (let gap = lowest; gap < lowest + count; gap++, vector++) {
      for (let to = first; to <= last; to++) values[lanes * vector + to - first] = band.entry(to, gap);
    }
  }
  const lines = grid.size / length;
  if (!wraps) return (target, source) => kernels.bandAlong(target, source, address, lines, length, length);

  const pitch = length + 2 * reach;
  const unwrapped = arena.allocate(Values, lines * pitch).address;
  return (target, source) => {
    kernels.unwrapLines(unwrapped, source, lines, length, reach);
    kernels.bandAlong(target, unwrapped + reach * Values.BYTES_PER_ELEMENT, address, lines, length, pitch);
  };
}
