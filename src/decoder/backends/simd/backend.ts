import type { Grid } from '../../grid.js';
import type { ModelSettings } from '../../options.js';
import type { Plan } from '../../plan.js';
import { scalarTypeOf } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import type { Backend, KernelEvaluator, Marginals, Recursion } from '../backend.js';
import { SimdEvaluator } from './evaluator.js';
import { Heap } from './heap.js';
import { MarginalSums } from './marginals.js';
import { SimdRecursion } from './recursion.js';

/** Our own WebAssembly kernels, in a memory that belongs to one model. Making it throws where they cannot run. */
export class SimdBackend implements Backend {
  readonly name = 'simd';
  private readonly heap = new Heap();
  private marginalSums?: MarginalSums;

  constructor({ scalarType }: ModelSettings) {
    this.heap.kernels(scalarType);
  }

  evaluator(grid: Grid, settings: ModelSettings): KernelEvaluator {
    return new SimdEvaluator(grid, settings, this.heap);
  }

  recursion(plan: Plan): Recursion {
    return new SimdRecursion(plan, this.heap);
  }

  marginals(grid: Grid, posterior: FloatArray, power = 1): Marginals {
    const scalarType = scalarTypeOf(posterior);
    if (this.marginalSums?.grid !== grid || this.marginalSums.scalarType !== scalarType) {
      this.marginalSums = new MarginalSums(grid, scalarType, this.heap);
    }
    return this.marginalSums.of(posterior, power);
  }

  /** WebAssembly's memory cannot be given back by hand: it goes when the model is collected. */
  dispose(): void {}
}
