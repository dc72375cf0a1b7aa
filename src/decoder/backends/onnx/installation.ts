// Whether onnxruntime-node can be loaded here, and if not, what the user can do about it.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, sep } from 'node:path';
import { packageFolder } from '../../../support/package-folder.js';
import type { Absence } from '../absence.js';

export const RUNTIME_VERSION = '1.31.1';

const PLATFORMS = ['linux x64', 'linux arm64', 'win32 x64', 'win32 arm64', 'darwin arm64'];
const CUDA_PLATFORM = 'linux x64';
const HERE = `${process.platform} ${process.arch}`;
const BINDING = 'onnxruntime_binding.node';

export const requireHere = createRequire(import.meta.url);

/** A command that is the same in every shell. It skips the package's script, which only downloads the CUDA provider. */
export function howToInstall(ownFolder = packageFolder()): string {
  const isDependency = basename(dirname(ownFolder)) === 'node_modules';
  const project = isDependency ? dirname(dirname(ownFolder)) : ownFolder;
  const command = `npm install --save-exact --ignore-scripts onnxruntime-node@${RUNTIME_VERSION}`;
  return existsSync(join(project, 'package.json')) ? `run this in ${project}: ${command}` : `run: ${command} --global`;
}

function runtimeFolder(): string | undefined {
  try {
    return dirname(requireHere.resolve('onnxruntime-node/package.json'));
  } catch {
    return undefined;
  }
}

const versionIn = (folder: string): string =>
  (requireHere(join(folder, 'package.json')) as { version: string }).version;

/** Two versions' native libraries have one name, so the second binding would get the first one's library. */
function otherVersionLoaded(): string | undefined {
  const bindings = Object.keys(requireHere.cache).filter((path) => basename(path) === BINDING);
  const folders = bindings.map((path) => path.slice(0, path.lastIndexOf(`${sep}bin${sep}`)));
  const packages = folders.filter((folder) => existsSync(join(folder, 'package.json')));
  return packages.map(versionIn).find((version) => version !== RUNTIME_VERSION);
}

/** It loads nothing. */
export function runtimeAbsence(platform = HERE): Absence | undefined {
  if (!PLATFORMS.includes(platform)) return { reason: `onnxruntime-node has no build for ${platform}` };
  const folder = runtimeFolder();
  if (!folder) return { reason: 'ONNX Runtime is not installed', remedy: howToInstall() };
  if (versionIn(folder) !== RUNTIME_VERSION) {
    return {
      reason: `onnxruntime-node is at ${versionIn(folder)}, and not ${RUNTIME_VERSION}`,
      remedy: howToInstall(),
    };
  }
  const other = otherVersionLoaded();
  if (other === undefined) return undefined;
  return {
    reason: `this program has loaded onnxruntime-node ${other}, and ${RUNTIME_VERSION} cannot be loaded beside it`,
    remedy: `use ${RUNTIME_VERSION} in the program too`,
  };
}

/** What can be known of CUDA without loading anything. */
export function cudaAbsence(platform = HERE): Absence | undefined {
  if (platform !== CUDA_PLATFORM) {
    return { reason: `onnxruntime-node has a CUDA provider only for ${CUDA_PLATFORM}`, remedy: 'use --device webgpu' };
  }
  const folder = runtimeFolder();
  if (!folder) return runtimeAbsence(platform);
  if (existsSync(join(folder, 'bin', 'napi-v6', 'linux', 'x64', 'libonnxruntime_providers_cuda.so'))) return undefined;
  const script = `'${join(folder, 'script', 'install.js').replaceAll("'", "'\\''")}'`;
  return {
    reason: "ONNX Runtime's CUDA provider (libonnxruntime_providers_cuda.so) has not been downloaded",
    // The flag says 12 whichever version the provider needs.
    remedy: `install CUDA 13 and cuDNN 9, and run: node ${script} --onnxruntime-node-install=cuda12`,
  };
}

/** What ONNX Runtime said when a device failed, in plain words where they are known. */
export function absenceFrom(said: string): Absence {
  if (said.includes('Failed to get a WebGPU adapter'))
    return { reason: 'there is no graphics adapter that it supports' };
  const library = /Failed to load library .* with error: (.*)/.exec(said)?.[1];
  if (library === undefined) return { reason: said };
  return {
    reason: `a library failed to load: ${library.trim()}`,
    remedy: 'install CUDA 13 and cuDNN 9, and put the folders of their libraries on LD_LIBRARY_PATH',
  };
}
