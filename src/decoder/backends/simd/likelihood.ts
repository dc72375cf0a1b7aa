import type { Evidence, Plan, Term } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import { Arena } from './heap.js';
import { copyIn, type Planes, type Workspace } from './planes.js';

/** Past this, all the terms are dropped, to be copied again as they are needed. */
const MOST_KEPT_BYTES = 2 ** 28;
/** More products than this cost more than the exponentials. */
const MOST_FACTORS = 6;
/** A factor is at least 2 to minus this power of its greatest value, and products are raised by 2 to it. */
const RANGE_LOG2 = { Float32: 96, Float64: 400 };

/** A term's copy, as logs and as a factor whose greatest value is 1. Each is made when it is first needed. */
interface Kept {
  readonly logs: Planes;
  logsRevision: number;
  factor?: Planes;
  factorRevision: number;
}

/**
 * The likelihood of one row, as the product of the planes at `first` and `second`. It is at most 1, and 0 between and
 * after the planes. Most rows have few spikes, and a product of kept factors then takes the place of all exponentials.
 */
export class RowLikelihood {
  first = 0;
  second = 0;
  /** What to raise a prediction by before it is multiplied by the two, so that no product is subnormal. */
  readonly boost: number;

  private readonly planes: number;
  private readonly rangeLog2: number;
  private readonly leastLog2: number;
  private readonly ones: number;
  private readonly product: Planes;
  private readonly sum: Planes;
  private readonly arena: Arena;
  private readonly kept = new Map<Term, Kept>();
  private readonly mostKept: number;

  constructor(
    plan: Plan,
    private readonly space: Workspace,
  ) {
    this.planes = plan.likelihood === 'shared' ? 1 : plan.states;
    this.rangeLog2 = RANGE_LOG2[plan.scalarType];
    this.boost = 2 ** this.rangeLog2;
    this.leastLog2 = Math.log2(PRECISIONS[plan.scalarType].leastLikelihood);
    const ones = space.planes(this.planes);
    for (const plane of ones.each) plane.values.fill(1);
    this.ones = ones.address;
    this.product = space.planes(this.planes);
    this.sum = space.planes(this.planes);
    this.arena = new Arena(space.arena.heap);
    this.mostKept = MOST_KEPT_BYTES / (2 * this.planes * space.stride * space.Values.BYTES_PER_ELEMENT);
  }

  /**
   * False if the weights do not allow it. Each factor's tail is cut, so the result can be too great by 1 / `boost`:
   * where the factors' peaks lie far apart, that is too much.
   */
  multiplyFactors({ starts, terms, weights }: Evidence, row: number): boolean {
    let factors = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (!(Number.isInteger(weights[entry]) && weights[entry] >= 0)) return false;
      factors += weights[entry];
    }
    if (factors > Math.min(MOST_FACTORS, this.mostKept)) return false;
    if (this.kept.size + factors > this.mostKept) this.dispose();

    const { kernels, stride } = this.space;
    const { address: product } = this.product;
    this.first = this.second = this.ones;
    for (let entry = starts[row], taken = 0; entry < starts[row + 1]; entry++) {
      for (let repeat = 0; repeat < weights[entry]; repeat++) {
        if (taken++ >= 2) kernels.multiplyAbove(product, this.first, this.second, this.planes * stride, this.boost);
        this.first = taken > 2 ? product : this.second;
        this.second = this.factorOf(terms[entry]);
      }
    }
    return true;
  }

  addLogs({ starts, terms, weights }: Evidence, row: number): void {
    const { kernels, stride } = this.space;
    const { address: sum } = this.sum;
    const count = this.planes * stride;
    let soFar = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (this.kept.size >= this.mostKept && soFar === sum) this.dispose();
      const logs = this.logsOf(terms[entry]).logs.address;
      if (soFar !== 0) kernels.addScaled(sum, soFar, logs, count, weights[entry]);
      else if (weights[entry] !== 1) kernels.scaleAndAdd(sum, logs, count, weights[entry], 0);
      soFar = soFar === 0 && weights[entry] === 1 ? logs : sum;
    }
    this.first = this.second = this.ones;
    if (soFar === 0) return;
    this.exponentiate(this.product, soFar, this.leastLog2);
    this.first = this.product.address;
  }

  /** Drops the terms. It can still be used. */
  dispose(): void {
    this.kept.clear();
    this.arena.free();
  }

  private logsOf(term: Term): Kept {
    let kept = this.kept.get(term);
    if (kept === undefined) {
      kept = { logs: this.space.planes(this.planes, this.arena), logsRevision: NaN, factorRevision: NaN };
      this.kept.set(term, kept);
    }
    if (kept.logsRevision !== term.revision) copyIn(kept.logs, term.values);
    kept.logsRevision = term.revision;
    return kept;
  }

  private factorOf(term: Term): number {
    const kept = this.logsOf(term);
    kept.factor ??= this.space.planes(this.planes, this.arena);
    if (kept.factorRevision !== term.revision) this.exponentiate(kept.factor, kept.logs.address, -this.rangeLog2);
    kept.factorRevision = term.revision;
    return kept.factor.address;
  }

  /** Scaled so that the greatest is 1. */
  private exponentiate(target: Planes, logs: number, leastLog2: number): void {
    const { kernels, grid, stride, Values } = this.space;
    const step = stride * Values.BYTES_PER_ELEMENT;
    let greatest = -Infinity;
    for (let plane = 0; plane < this.planes; plane++) {
      greatest = Math.max(greatest, kernels.greatest(logs + plane * step, grid.size));
    }
    for (let plane = 0; plane < this.planes; plane++) {
      const { address } = target.each[plane];
      kernels.exp(address, logs + plane * step, grid.size, greatest, 1, leastLog2);
      kernels.clearAfter(address, grid.size, stride);
    }
  }
}
