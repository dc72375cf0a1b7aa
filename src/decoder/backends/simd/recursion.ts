import { type Evidence, type Plan, posteriorSize, priorOf, stateSize } from '../../plan.js';
import { PRECISIONS } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import type { Recursion } from '../backend.js';
import { DenseMotion } from './dense-motion.js';
import { Arena, type Heap } from './heap.js';
import { RowLikelihood } from './likelihood.js';
import { copyIn, copyOut, type Planes, Workspace } from './planes.js';
import { Posteriors } from './posteriors.js';
import { SparseWalk, walkOf } from './sparse-walk.js';

/** The two halves of a row, on a state that the recursion can read. */
export interface Motion {
  /** Weighs the state's prediction by a likelihood, and gives the total. The state stays as it is. */
  weigh(likelihood: RowLikelihood): number;
  /** Makes the next state of what was last weighed. */
  settle(total: number): void;
  /** Hears that the state was written from outside. */
  restart?(): void;
}

/** How far below the floor the error of a product of factors has to stay. */
const FACTOR_MARGIN = 16;

export class SimdRecursion implements Recursion {
  /** Terms of marks are made for all the rows of a call at once, and should stay in the processor's cache. */
  readonly mostRows = 16;
  private readonly arena: Arena;
  private readonly current: Planes;
  private readonly likelihood: RowLikelihood;
  private readonly motion: Motion;
  private readonly posteriors: Posteriors;
  private readonly width: number;

  constructor(
    private readonly plan: Plan,
    heap: Heap,
  ) {
    this.arena = new Arena(heap);
    const walk = walkOf(plan);
    const space = new Workspace(this.arena, plan.grid, plan.scalarType, walk?.overhang);
    this.current = space.planes(plan.states);
    this.likelihood = new RowLikelihood(plan, space);
    this.motion = walk
      ? new SparseWalk(walk, space, this.current, this.likelihood.boost)
      : new DenseMotion(plan, space, this.current);
    this.posteriors = new Posteriors(plan, space, this.current);
    this.width = posteriorSize(plan);
    this.setState(priorOf(plan));
  }

  state(): FloatArray {
    const values = new PRECISIONS[this.plan.scalarType].Array(stateSize(this.plan));
    copyOut(this.current, values);
    return values;
  }

  setState(values: FloatArray): void {
    copyIn(this.current, values);
    this.motion.restart?.();
  }

  run(evidence: Evidence, output?: FloatArray, messages?: FloatArray): void {
    const { plan, likelihood, motion } = this;
    const leastTotal = FACTOR_MARGIN / plan.floor.least;
    for (let taken = 0; taken < evidence.rows; taken++) {
      const row = plan.isBackward ? evidence.rows - 1 - taken : taken;
      let total = likelihood.multiplyFactors(evidence, row) ? motion.weigh(likelihood) : 0;
      if (!(total >= leastTotal)) {
        likelihood.addLogs(evidence, row);
        total = motion.weigh(likelihood);
      }
      motion.settle(total);
      if (output) copyOut(this.posteriors.of(row, messages), output, row * this.width);
    }
  }

  dispose(): void {
    this.likelihood.dispose();
    this.arena.free();
  }
}
