// A density's kernels: K×axes samples under KernelDensity, and K×axes×3 (weight, mean, width) under KernelCompression.
import { formatShape } from '../../../tensor/tensor.js';
import type { Density } from '../../density/density.js';
import type { ModelSettings } from '../../options.js';
import { PRECISIONS } from '../../precision.js';
import type { Tensor } from '../../tensor.js';
import type { SavedSource } from '../estimator.js';

/** How upstream writes any tensor that has nothing in it yet. */
export const EMPTY: Tensor = { shape: [0], data: new Float32Array(0) };

function kernelShape({ bandwidth }: Density, { estimationMethod }: ModelSettings): number[] {
  return estimationMethod === 'KernelCompression' ? [bandwidth.length, 3] : [bandwidth.length];
}

export function kernelsTensor(density: Density, settings: ModelSettings): Tensor {
  if (density.count === 0) return EMPTY;
  const shape = kernelShape(density, settings);
  const [axes, parts = 1] = shape;
  const data = new PRECISIONS[settings.scalarType].Array(density.count * axes * parts);
  let next = 0;
  for (const { first, end, weights, means, widths } of density.blocks) {
    for (let at = first * axes; at < end * axes; at++) {
      if (parts > 1) data[next++] = weights[Math.floor(at / axes)];
      data[next++] = means[at];
      if (parts > 1) data[next++] = widths[at];
    }
  }
  return { shape: [density.count, ...shape], data };
}

export function restoreKernels(density: Density, settings: ModelSettings, saved: SavedSource, path: string): void {
  const { shape, data } = saved.read(path);
  if (data.length === 0) return;
  const expected = kernelShape(density, settings);
  if (shape.slice(1).join() !== expected.join()) {
    throw saved.corrupt(
      `expected kernels of shape ${formatShape(['K', ...expected])}, but found ${formatShape(shape)}`,
      path,
    );
  }
  const [axes, parts = 1] = expected;
  const { round } = PRECISIONS[settings.scalarType];
  const mean = new Float64Array(axes);
  const width = density.bandwidth.slice();
  const isPositive = (value: number): boolean => value > 0 && value < Infinity;
  for (let kernel = 0, next = 0; kernel < shape[0]; kernel++) {
    const weight = parts > 1 ? data[next] : 1;
    for (let axis = 0; axis < axes; axis++, next += parts) {
      mean[axis] = round(data[parts > 1 ? next + 1 : next]);
      if (parts > 1) width[axis] = round(data[next + 2]);
    }
    if (!isPositive(weight) || !mean.every(Number.isFinite) || !width.every(isPositive)) {
      throw saved.corrupt(
        `kernel ${kernel} has a mean that is not finite, or a weight or width that is not above 0`,
        path,
      );
    }
    density.addKernel(weight, mean, width);
  }
}
