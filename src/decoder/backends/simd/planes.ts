import type { Grid } from '../../grid.js';
import type { ScalarType } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import { type Arena, type ArrayType, type Block, roundUp } from './heap.js';
import type { Kernels } from './kernels.js';

/** Planes of the grid that lie one after the other. */
export interface Planes {
  readonly address: number;
  readonly each: readonly Block<FloatArray>[];
}

/** Where a grid's planes are made, and the kernels that work on them. */
export class Workspace {
  readonly kernels: Kernels;
  readonly Values: ArrayType<FloatArray>;
  /** The values in a vector. */
  readonly lanes: number;
  /** From one plane to the next: far enough that what a kernel writes past one does not reach the other. */
  readonly stride: number;

  constructor(
    readonly arena: Arena,
    readonly grid: Grid,
    readonly scalarType: ScalarType,
    /** More values after the last plane, for kernels that work on several lines at once. */
    private readonly overhang = 0,
  ) {
    this.kernels = arena.heap.kernels(scalarType);
    this.Values = PRECISIONS[scalarType].Array;
    this.lanes = 16 / this.Values.BYTES_PER_ELEMENT;
    this.stride = roundUp(grid.size + 2 * this.lanes, 4 * this.lanes);
  }

  planes(count: number, arena = this.arena): Planes {
    const whole = arena.allocate(this.Values, count * this.stride + this.overhang);
    const each = Array.from({ length: count }, (_, plane) => whole.part(plane * this.stride, this.grid.size));
    return { address: whole.address, each };
  }

  /** The address of a copy of one or more planes. */
  store(values: FloatArray): number {
    const planes = this.planes(values.length / this.grid.size);
    copyIn(planes, values);
    return planes.address;
  }
}

export function copyIn({ each }: Planes, source: FloatArray, start = 0): void {
  for (const { values, length } of each) {
    values.set(length === source.length ? source : source.subarray(start, (start += length)));
  }
}

export function copyOut({ each }: Planes, target: FloatArray, start = 0): void {
  for (let plane = 0; plane < each.length; start += each[plane++].length) target.set(each[plane].values, start);
}
