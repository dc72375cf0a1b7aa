// A density's kernels: K×axes samples under KernelDensity, and K×axes×3 (weight, mean, width) under KernelCompression.
import type { Density } from '../density/density.js';
import type { ModelSettings } from '../options.js';
import { PRECISIONS } from '../precision.js';
import { showShape } from '../tensor.js';
import { corrupt } from './layout.js';
import { emptyTensorFile, type StoredTensor, tensorFile } from './tensor-file.js';

function kernelShape({ bandwidth }: Density, { estimationMethod }: ModelSettings): number[] {
  return estimationMethod === 'KernelCompression' ? [bandwidth.length, 3] : [bandwidth.length];
}

export function kernelsToFile(density: Density, settings: ModelSettings): Uint8Array {
  if (density.count === 0) return emptyTensorFile();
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
  return tensorFile([density.count, ...shape], data);
}

export function restoreKernels(
  density: Density,
  settings: ModelSettings,
  { shape, data }: StoredTensor,
  file: string,
): void {
  if (data.length === 0) return;
  const expected = kernelShape(density, settings);
  if (shape.slice(1).join() !== expected.join()) {
    throw corrupt(file, `expected kernels of shape ${showShape(['K', ...expected])}, but found ${showShape(shape)}`);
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
      throw corrupt(file, `kernel ${kernel} has a mean that is not finite, or a weight or width that is not above 0`);
    }
    density.addKernel(weight, mean, width);
  }
}
