// Sums of kernels, for a back end that has nothing for them but a matrix product.
import { Factorizer, type KernelFactors } from '../density/factors.js';
import type { Grid } from '../grid.js';
import { writeLogs } from '../logarithms.js';
import type { ModelSettings } from '../options.js';
import { PRECISIONS } from '../precision.js';
import type { FloatArray } from '../tensor.js';
import { addWeighted } from '../vectors.js';
import type { KernelEvaluator } from './backend.js';
import { ProductMarks } from './product-marks.js';

export interface ProductOptions {
  /** An earlier sum to add to. */
  readonly onto?: FloatArray;
  /** Gives each value as its share of the total (NaN if that is 0), or as its log (at least that of `leastSum`). */
  readonly as?: 'shares' | 'logs';
}

/** A new array: the sum of the kernels, each times its height. All the arrays have one type. */
export type Product = (factors: KernelFactors, logHeights: FloatArray, options: ProductOptions) => FloatArray;

export function evaluatorBy(product: Product, grid: Grid, settings: ModelSettings): KernelEvaluator {
  const factorizer = new Factorizer(grid, PRECISIONS[settings.scalarType].leastDensity);
  const marks = new ProductMarks(product, factorizer, grid, settings);
  return {
    grid,
    sum(block, target, { onto, asShares } = {}) {
      const logHeights = block.writeHeights(grid.shape.length).map(Math.log);
      target.set(product(factorizer.factorsOf(block), logHeights, { onto, as: asShares ? 'shares' : undefined }));
    },
    addWeighted,
    writeLogs(density, least, target, less) {
      writeLogs(density, least, target);
      if (less) for (let point = 0; point < target.length; point++) target[point] -= less[point];
    },
    writeMarkLogs: (blocks, mark, target) => marks.writeLogs(blocks, mark, target),
  };
}
