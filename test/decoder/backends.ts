import { existsSync } from 'node:fs';
import { createPointProcessModel, loadPointProcessModel } from 'shohin/decoder';
import { onTestFinished } from 'vitest';
import { lacks } from '../support/requirements.js';

const SWIFTSHADER = ['/usr/lib/chromium', '/usr/lib/chromium-browser', '/opt/google/chrome']
  .map((folder) => `${folder}/vk_swiftshader_icd.json`)
  .find((path) => existsSync(path));

export const BACKENDS = [
  { name: 'the SIMD kernels', runtime: { backend: 'simd' } },
  { name: 'ONNX Runtime on the CPU', runtime: { backend: 'onnx' } },
  { name: 'TypeScript', runtime: { backend: 'typescript' } },
  { name: 'ONNX Runtime on WebGPU', runtime: { device: 'webgpu' } },
];

/** Points Vulkan at Chromium's software GPU. */
export function needsWebGpu(context) {
  process.env.VK_ICD_FILENAMES = SWIFTSHADER ?? lacks(context, "Chromium's SwiftShader");
  process.env.XDG_RUNTIME_DIR ??= '/tmp';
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
