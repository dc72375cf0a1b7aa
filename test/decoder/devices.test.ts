import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { kernelSumGraph, recursionGraph } from '../../src/decoder/backends/onnx/graphs.js';
import { RUNTIME_VERSION } from '../../src/decoder/backends/onnx/installation.js';
import { feed, loadRuntime } from '../../src/decoder/backends/onnx/runtime.js';
import { planOf } from '../../src/decoder/estimators/bonsai/transitions.js';
import { createGrid } from '../../src/decoder/grid.js';
import { TRANSITIONS_TYPES } from '../../src/decoder/options.js';
import { reversed } from '../../src/decoder/plan.js';
import { resolveSettings } from '../../src/decoder/settings.js';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { CLASSIFIER } from './simulation.js';

/** Listed for CUDAExecutionProvider at opset 13, in float and double, by ONNX Runtime's docs/OperatorKernels.md. */
const CUDA_OPERATORS = 'Add Clip Concat Div Exp Expand Log MatMul Mul ReduceSum Reshape Softmax Split'.split(' ');

const CUDA_PROVIDER = `node_modules/onnxruntime-node/bin/napi-v6/linux/${process.arch}/libonnxruntime_providers_cuda.so`;

function graphOf(options, direction = 'forward', rows = 2) {
  const settings = resolveSettings(options);
  const plan = planOf(settings, createGrid(settings));
  return recursionGraph(direction === 'forward' ? plan : reversed(plan), { rows });
}

/** Runs the built library from that folder, in a new process. */
function runWith(folder, options) {
  const script = `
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
    const graphs = [
      ...['shares', 'logs'].map((as) => kernelSumGraph('Float32', { as, onto: new Float32Array(1) })),
      ...models.flatMap((model) =>
        [[5], [5, 4], [5, 4, 3]].flatMap((steps) =>
          ['forward', 'backward'].map((way) => graphOf({ ...model, steps }, way)),
        ),
      ),
    ];
    expect([...new Set(graphs.flatMap(({ operators }) => [...operators]))].sort()).toEqual(CUDA_OPERATORS);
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
    const ours = loadRuntime().open(graph, 'cpu').run(feeds);

    const { InferenceSession, Tensor } = await import('onnxruntime-node');
    const session = await InferenceSession.create(graph.model, { graphOptimizationLevel: 'disabled' });
    const tensors = Object.entries(feeds).map(([name, { data, dims }]) => [name, new Tensor(data.slice(), dims)]);
    expect(ours).toEqual([(await session.run(Object.fromEntries(tensors)))[graph.outputs[0]].data]);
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
