import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createPointProcessModel, loadPointProcessModel } from 'shohin/decoder';
import { onTestFinished } from 'vitest';
import { lacks, projectRoot } from '../support/requirements.js';

const SWIFTSHADER = ['/usr/lib/chromium', '/usr/lib/chromium-browser', '/opt/google/chrome']
  .map((folder) => `${folder}/vk_swiftshader_icd.json`)
  .find((path) => existsSync(path));

export const BACKENDS = [
  { name: 'the SIMD kernels', runtime: { backend: 'simd' } },
  { name: 'ONNX Runtime on the CPU', runtime: { backend: 'onnx' } },
  { name: 'TypeScript', runtime: { backend: 'typescript' } },
  { name: 'ONNX Runtime on WebGPU', runtime: { device: 'webgpu' } },
];

/** It uses none of our code, so that a fault of ours cannot pass for a missing device. The model is y = Neg(x). */
const PROBE = `
  import { InferenceSession, Tensor } from 'onnxruntime-node';
  const text = (field, value) => [8 * field + 2, value.length, ...Buffer.from(value)];
  const tensor = (name) => [...text(1, name), ...text(2, text(1, [8, 1]))];
  const node = [...text(1, 'x'), ...text(2, 'y'), ...text(4, 'Neg')];
  const graph = [...text(1, node), ...text(2, 'probe'), ...text(11, tensor('x')), ...text(12, tensor('y'))];
  const model = Uint8Array.from([8, 8, ...text(8, [16, 13]), ...text(7, graph)]);
  const session = await InferenceSession.create(model, { executionProviders: ['webgpu'] });
  console.log((await session.run({ x: new Tensor(Float32Array.of(2), [1]) })).y.data[0]);`;
let hasWebGpu;

/** Points Vulkan at Chromium's software GPU, if it is there, and skips unless WebGPU then works. */
export function needsWebGpu(context) {
  if (SWIFTSHADER) process.env.VK_ICD_FILENAMES = SWIFTSHADER;
  process.env.XDG_RUNTIME_DIR ??= '/tmp';
  const options = { cwd: projectRoot, encoding: 'utf8', timeout: 100_000 };
  hasWebGpu ??= spawnSync(process.execPath, ['--input-type=module', '-e', PROBE], options).stdout.includes('-2');
  if (!hasWebGpu) lacks(context, "a WebGPU adapter (Chromium's SwiftShader and libvulkan1 make one)");
}

function disposedAfterTest(model) {
  onTestFinished(() => model.dispose());
  return model;
}

/** Makes and loads models on one back end. */
export function modelsOn(runtime, context) {
  if (runtime.device === 'webgpu') needsWebGpu(context);
  return {
    create: async (options) => disposedAfterTest(await createPointProcessModel({ ...options, ...runtime })),
    load: async (path, options = {}) =>
      disposedAfterTest(await loadPointProcessModel(path, { ...options, ...runtime })),
  };
}
