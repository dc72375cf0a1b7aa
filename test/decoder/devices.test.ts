import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { createPointProcessModel } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { kernelSumGraph, recursionGraph } from '../../src/decoder/backends/onnx/graphs.js';
import {
  absenceFrom,
  cudaAbsence,
  howToInstall,
  RUNTIME_VERSION,
  runtimeAbsence,
} from '../../src/decoder/backends/onnx/installation.js';
import { feed, loadRuntime } from '../../src/decoder/backends/onnx/runtime.js';
import { planOf as adaptivePlanOf } from '../../src/decoder/estimators/adaptive/movement.js';
import { planOf } from '../../src/decoder/estimators/bonsai/transitions.js';
import { createGrid } from '../../src/decoder/grid.js';
import { TRANSITIONS_TYPES } from '../../src/decoder/options.js';
import { reversed } from '../../src/decoder/plan.js';
import { resolveSettings } from '../../src/decoder/settings.js';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { expectClose } from './close.js';
import { CLASSIFIER } from './simulation.js';

/** Listed for CUDAExecutionProvider at opset 13, in float and double, by ONNX Runtime's docs/OperatorKernels.md. */
const CUDA_OPERATORS = 'Add Cast Clip Concat Div Exp Expand Log MatMul Mul Pow ReduceSum Reshape Softmax Split'.split(
  ' ',
);

const CUDA_PROVIDER = `node_modules/onnxruntime-node/bin/napi-v6/linux/${process.arch}/libonnxruntime_providers_cuda.so`;

function graphOf(options, device = 'cpu') {
  const settings = resolveSettings(options);
  return recursionGraph(planOf(settings, createGrid(settings)), { rows: 2, device });
}

function adaptivePlanOn(grid) {
  const filled = (length, value) => new Float64Array(length).fill(value);
  const { size, shape } = grid;
  const movement = {
    occupancy: filled(2 * size, 0.5 / size),
    switching: filled(4 * size, 0.5),
    drift: filled(2 * shape.length, 0),
    diffusion: filled(2 * shape.length, 1),
  };
  return adaptivePlanOf(movement, { grid, scalarType: 'Float32', binWidth: 0.1, power: 0.5 });
}

/** Runs the built library from that folder, in a new process. */
function runWith(folder, options, { before = '' } = {}) {
  const script = `${before}
    import { createPointProcessModel } from './dist/decoder.js';
    try {
      const model = await createPointProcessModel({ steps: [4], sigmaRandomWalk: 1, ...${JSON.stringify(options)} });
      console.log(JSON.stringify({ backend: model.backend, posterior: [...model.decode({ shape: [1, 1], data: [1] }).data] }));
    } catch ({ code, message, hint }) {
      console.log(JSON.stringify({ code, message, hint }));
    }`;
  const env = { ...process.env, NODE_PATH: '' };
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  return { ...JSON.parse(stdout), stderr };
}

describe('the graphs', () => {
  it('use only operators that the CUDA provider has', () => {
    const models = [
      ...TRANSITIONS_TYPES.map((transitionsType) => ({ transitionsType })),
      CLASSIFIER,
      { ...CLASSIFIER, mixStates: true },
    ];
    const plans = [[5], [5, 4], [5, 4, 3]].flatMap((steps) => {
      const grid = createGrid(resolveSettings({ steps, period: steps.map((_, axis) => (axis === 1 ? 100 : 0)) }));
      return [...models.map((model) => planOf(resolveSettings({ ...model, steps }), grid)), adaptivePlanOn(grid)];
    });
    const graphs = [
      ...['shares', 'logs'].map((as) => kernelSumGraph('Float32', { as, onto: new Float32Array(1) })),
      ...[...plans, ...plans.map(reversed)].map((plan) =>
        recursionGraph(plan, { rows: 2, hasMessages: true, device: 'cuda' }),
      ),
    ];
    expect([...new Set(graphs.flatMap(({ operators }) => [...operators]))].sort()).toEqual(CUDA_OPERATORS);
  });

  it('take their products in Float64 for CUDA, where TF32 would round them', () => {
    // In Float32 the 1 is lost beside 10⁸.
    const terms = Float32Array.of(1e8, 1e8, 0, 1, -1e8, -1e8);
    const feeds = {
      weights: feed(new Float32Array(6).fill(1), 2, 3),
      terms: feed(terms, 3, 2),
      state: feed(Float32Array.of(0.5, 0.5), 1, 2),
    };
    const graph = graphOf({ steps: [2], transitionsType: 'Uniform' }, 'cuda');
    const [{ data }] = loadRuntime().open(graph, 'cpu').run(feeds);
    const row = [1 / (1 + Math.E), Math.E / (1 + Math.E)];
    expectClose({ shape: [4], data }, { shape: [4], data: [...row, ...row] }, { relative: 1e-6 });
  });

  it('hold no N×N matrix', () => {
    expect(graphOf({ ...CLASSIFIER, steps: [100, 100] }).model.length).toBeLessThan(100_000);
  });
});

describe("ONNX Runtime's synchronous binding", () => {
  it('is of the version that is pinned', () => {
    const { optionalDependencies } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
    expect(optionalDependencies['onnxruntime-node']).toBe(RUNTIME_VERSION);
  });

  it('gives what the public API gives', async () => {
    const graph = graphOf({ steps: [3, 4], sigmaRandomWalk: 900 });
    const values = (length) => new Float32Array(length + 1).map((_, index) => 1 + Math.sin(index)).subarray(1);
    const feeds = { weights: feed(values(6), 2, 3), terms: feed(values(36), 3, 12), state: feed(values(12), 3, 4) };
    const [ours] = loadRuntime().open(graph, 'cpu').run(feeds);

    const { InferenceSession, Tensor } = await import('onnxruntime-node');
    const session = await InferenceSession.create(graph.model, { graphOptimizationLevel: 'disabled' });
    const tensors = Object.entries(feeds).map(([name, { data, dims }]) => [name, new Tensor(data.slice(), dims)]);
    expect(ours.data).toEqual((await session.run(Object.fromEntries(tensors)))[graph.outputs[0]].data);
  });

  it('throws at once for a graph that it cannot load', () => {
    expect(() => loadRuntime().open({ model: new Uint8Array(8) }, 'cpu')).toThrow('protobuf parsing failed');
  });
});

describe('a device that is not there', () => {
  it('is refused, with nothing from the native logger', (context) => {
    if (existsSync(join(projectRoot, CUDA_PROVIDER))) context.skip('the CUDA provider is installed');
    expect(runWith(projectRoot, { device: 'cuda' })).toEqual({
      code: 'device-unavailable',
      message: expect.stringContaining('the cuda device is not available'),
      hint: expect.stringMatching(/^use --device cpu, or /),
      stderr: '',
    });
  });
});

describe('what a user is told', () => {
  it('names the library that failed to load', () => {
    const said =
      'FAIL : Failed to load library /app/libonnxruntime_providers_cuda.so with error: libcublasLt.so.13: cannot open shared object file';
    expect(absenceFrom(said)).toEqual({
      reason: 'a library failed to load: libcublasLt.so.13: cannot open shared object file',
      remedy: expect.stringContaining('CUDA 13'),
    });
  });

  it('is not to install what has no build for the platform', () => {
    expect(runtimeAbsence('darwin x64')).toEqual({ reason: 'onnxruntime-node has no build for darwin x64' });
    expect(cudaAbsence('win32 x64')).toMatchObject({ remedy: 'use --device webgpu' });
  });

  it('installs the exact version beside shohin, with no variable', () => {
    const command = `npm install --save-exact --ignore-scripts onnxruntime-node@${RUNTIME_VERSION}`;
    const project = scratch({ 'package.json': '{}' });
    expect(howToInstall(join(project, 'node_modules', 'shohin'))).toBe(`run this in ${project}: ${command}`);
    expect(howToInstall(join(project, 'lib', 'node_modules', 'shohin'))).toBe(`run: ${command} --global`);
  });

  it('is that another version of ONNX Runtime is in the way', () => {
    const other = scratch({ 'package.json': '{ "version": "1.20.0" }' });
    const binding = JSON.stringify(join(other, 'bin', 'onnxruntime_binding.node'));
    const before = `(await import('node:module')).createRequire(import.meta.url).cache[${binding}] = {};`;
    expect(runWith(projectRoot, { backend: 'onnx' }, { before }).message).toContain(
      'has loaded onnxruntime-node 1.20.0',
    );
  });
});

describe('the back end that is chosen', () => {
  const DENSE = { steps: [200, 200], transitionsType: 'ReciprocalGaussian', sigmaRandomWalk: 900 };

  it('is ONNX Runtime for dense matrices, and the kernels for a narrow walk', async () => {
    const backends = [];
    for (const options of [DENSE, { steps: [200, 200] }, { steps: [100] }]) {
      const model = await createPointProcessModel(options);
      backends.push(model.backend);
      model.dispose();
    }
    expect(backends).toEqual(['onnx', 'simd', 'simd']);
  });

  it('is never ONNX Runtime in a worker, whose end could abort the process', async () => {
    const library = JSON.stringify(pathToFileURL(join(projectRoot, 'dist', 'decoder.js')));
    const script = `import(${library})
      .then(({ createPointProcessModel }) => createPointProcessModel(${JSON.stringify(DENSE)}))
      .then(({ backend }) => require('node:worker_threads').parentPort.postMessage(backend));`;
    expect(await once(new Worker(script, { eval: true }), 'message')).toEqual(['simd']);
  });

  it('is another, after a warning, where there is no WebAssembly', () => {
    const { backend, stderr } = runWith(projectRoot, {}, { before: 'delete globalThis.WebAssembly;' });
    expect(backend).toBe('onnx');
    expect(stderr).toMatch(/the simd back end is not available/);
  });
});

describe('without ONNX Runtime', () => {
  function installWithoutIt() {
    const folder = scratch({ 'package.json': '{ "type": "module" }' });
    for (const part of ['dist', 'node_modules/pbf']) {
      cpSync(realpathSync(join(projectRoot, part)), join(folder, part), { recursive: true });
    }
    return folder;
  }

  it('the decoder runs on the SIMD kernels, with no warning', () => {
    expect(runWith(installWithoutIt(), {})).toEqual({
      backend: 'simd',
      posterior: [0.25, 0.25, 0.25, 0.25],
      stderr: '',
    });
  });

  it.for([{ device: 'cuda' }, { device: 'webgpu' }, { backend: 'onnx' }])('%j is refused', (options) => {
    expect(runWith(installWithoutIt(), options)).toMatchObject({ code: 'device-unavailable', stderr: '' });
  });
});
