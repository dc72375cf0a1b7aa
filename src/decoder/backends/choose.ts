import { isMainThread } from 'node:worker_threads';
import { causeOf, ShohinError } from '../../support/errors.js';
import { checkOptions, oneOf } from '../checks.js';
import {
  BACKENDS,
  type BackendName,
  type Device,
  DEVICES,
  type ModelSettings,
  type RuntimeOptions,
} from '../options.js';
import { Unavailable } from './absence.js';
import type { Backend } from './backend.js';
import { OnnxBackend } from './onnx/backend.js';
import { LONGEST_GRAPH_AXIS, fitsGraphs, fitsKernels, graphsAreFaster } from './shapes.js';
import { SimdBackend } from './simd/backend.js';
import { typescriptBackend } from './typescript.js';

const RULES = {
  device: oneOf(DEVICES),
  backend: oneOf(BACKENDS),
  onWarning: { expected: 'a function', allows: (value: unknown) => typeof value === 'function' },
};

const MAKERS: Readonly<Record<BackendName, (settings: ModelSettings, device: Device) => Backend>> = {
  simd(settings) {
    if (!fitsKernels(settings)) {
      throw new ShohinError('limit', "the model's grid is too large for the SIMD kernels' memory", {
        hint: 'use fewer steps',
      });
    }
    try {
      return new SimdBackend(settings);
    } catch (cause) {
      throw new Unavailable('the simd back end', { reason: causeOf(cause) }, 'leave the back end to be chosen', cause);
    }
  },

  onnx(settings, device) {
    if (device === 'webgpu' && settings.scalarType === 'Float64') {
      throw new ShohinError('device-unavailable', 'the webgpu device has no Float64', {
        hint: 'use Float32, or --device cpu',
      });
    }
    if (!fitsGraphs(settings)) {
      throw new ShohinError('limit', `on ONNX Runtime an axis has a limit of ${LONGEST_GRAPH_AXIS} steps`, {
        hint: 'use fewer steps, or --device cpu',
      });
    }
    return new OnnxBackend(device);
  },

  typescript: () => typescriptBackend,
};

/** The back end that was asked for; or else, on the CPU, the fastest that can run. */
export function chooseBackend(settings: ModelSettings, options: RuntimeOptions): Backend {
  checkOptions(options, RULES);
  const device = options.device ?? 'cpu';
  const asked = options.backend ?? (device === 'cpu' ? undefined : 'onnx');
  if (device !== 'cpu' && asked !== 'onnx') {
    throw new ShohinError('bad-option', `the ${asked} back end runs only on the cpu, and not on ${device}`);
  }
  if (asked) return MAKERS[asked](settings, device);

  const byShape: BackendName[] = graphsAreFaster(settings) ? ['onnx', 'simd'] : ['simd', 'onnx'];
  // A worker that is terminated while ONNX Runtime works aborts the whole process.
  for (const name of byShape.filter((name) => isMainThread || name !== 'onnx')) {
    try {
      return MAKERS[name](settings, device);
    } catch (error) {
      if (!(error instanceof ShohinError)) throw error;
      if (name === 'simd' && error.code !== 'limit')
        (options.onWarning ?? process.emitWarning)(`${error.message}, so the decoder is slower`);
    }
  }
  return typescriptBackend;
}

/** Where a model runs, in words. */
export function describeBackend({ backend, device }: { backend: BackendName; device: Device }): string {
  return { simd: 'SIMD kernels', onnx: `ONNX Runtime, ${device}`, typescript: 'plain TypeScript' }[backend];
}
