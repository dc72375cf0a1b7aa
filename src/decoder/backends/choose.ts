import { causeOf, ShohinError } from '../../support/errors.js';
import { checkOptions, oneOf } from '../checks.js';
import { BACKENDS, DEVICES, type ModelSettings, type RuntimeOptions } from '../options.js';
import { usesSigma } from '../settings.js';
import type { Backend } from './backend.js';
import { OnnxBackend } from './onnx/backend.js';
import { loadRuntime, type OnnxRuntime, RUNTIME_VERSION } from './onnx/runtime.js';
import { typescriptBackend } from './typescript.js';

/** The graphs hold a dense matrix for each axis. Past this the TypeScript loops, which use only its band, take over. */
const LONGEST_GRAPH_AXIS = 1024;

const HOW_TO_INSTALL = `install it with: ONNXRUNTIME_NODE_INSTALL=skip npm install onnxruntime-node@${RUNTIME_VERSION}`;

const RULES = {
  device: oneOf(DEVICES),
  backend: oneOf(BACKENDS),
  onWarning: { expected: 'a function', allows: (value: unknown) => typeof value === 'function' },
};

export function chooseBackend(settings: ModelSettings, options: RuntimeOptions): Backend {
  checkOptions(options, RULES);
  const device = options.device ?? 'cpu';
  if (options.backend === 'typescript') {
    if (device === 'cpu') return typescriptBackend;
    throw new ShohinError('bad-option', `the typescript back end runs only on the cpu, and not on ${device}`);
  }
  if (device === 'webgpu' && settings.scalarType === 'Float64') {
    throw new ShohinError('device-unavailable', 'the webgpu device has no Float64', {
      hint: 'use Float32, or --device cpu',
    });
  }

  const mayFallBack = device === 'cpu' && !options.backend;
  if (usesSigma(settings) && Math.max(...settings.steps) > LONGEST_GRAPH_AXIS) {
    if (mayFallBack) return typescriptBackend;
    throw new ShohinError('limit', `on ONNX Runtime an axis has a limit of ${LONGEST_GRAPH_AXIS} steps`, {
      hint: 'use fewer steps, or --device cpu',
    });
  }

  let runtime: OnnxRuntime;
  try {
    runtime = loadRuntime();
  } catch (cause) {
    const isAbsent = (cause as NodeJS.ErrnoException).code === 'MODULE_NOT_FOUND';
    const problem = `ONNX Runtime ${isAbsent ? 'is not installed' : `cannot be loaded (${causeOf(cause)})`}`;
    if (!mayFallBack) {
      const hint = device === 'cpu' ? HOW_TO_INSTALL : `use --device cpu, or ${HOW_TO_INSTALL}`;
      throw new ShohinError('device-unavailable', `cannot run the graphs on ${device}: ${problem}`, { hint, cause });
    }
    const warn = options.onWarning ?? process.emitWarning;
    warn(`${problem}, so the decoder runs in plain TypeScript, several times slower; ${HOW_TO_INSTALL}`);
    return typescriptBackend;
  }
  return new OnnxBackend(runtime, device);
}
