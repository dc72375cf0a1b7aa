// The one file that touches onnxruntime-node. Its public `run` is a synchronous call behind a promise. Operators are
// synchronous, so this uses the binding underneath; hence the exact version, and a test against the public API.
import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import type { Device } from '../../options.js';
import type { FloatArray } from '../../tensor.js';
import type { BuiltGraph } from './graph.js';
import { requireHere } from './installation.js';

/** A tensor as the binding takes it. The data is read in place. */
export interface Feed {
  readonly type: 'float32' | 'float64';
  readonly location: 'cpu';
  readonly dims: readonly number[];
  readonly data: FloatArray;
}

export function feed(data: FloatArray, rows: number, columns: number): Feed {
  const type = data instanceof Float32Array ? 'float32' : 'float64';
  const size = rows * columns;
  return { type, location: 'cpu', dims: [rows, columns], data: data.length === size ? data : data.subarray(0, size) };
}

/** A result, which can be fed to the next run. One that stayed on its device has no data. */
export interface Result extends Omit<Feed, 'location'> {
  dispose(): void;
}

export type Feeds = Record<string, Feed | Result>;

/** A loaded graph. */
export interface Session {
  run(feeds: Readonly<Feeds>): Result[];
  dispose(): void;
}

export interface OnnxRuntime {
  open(graph: BuiltGraph, device: Device): Session;
}

interface NativeSession {
  readonly inputMetadata: unknown;
  loadModel(buffer: ArrayBufferLike, offset: number, length: number, options: object): Promise<void>;
  run(feeds: object, fetches: object): Record<string, Result>;
  dispose(): void;
}

interface BindingModule {
  readonly binding: { readonly InferenceSession: new () => NativeSession };
  initOrt(): void;
}

const FATAL_ONLY = 4;

/** Call it only where `runtimeAbsence` finds nothing. */
export function loadRuntime(): OnnxRuntime {
  // Left alone, ONNX Runtime reports its use to Microsoft over the network.
  process.env.ORT_DISABLE_TELEMETRY ??= '1';
  const bindingFile = requireHere.resolve('onnxruntime-node/dist/binding.js');
  const { binding, initOrt } = requireHere(bindingFile) as BindingModule;
  // The native logger would print a missing device's error before we can say it better.
  const { env } = createRequire(bindingFile)('onnxruntime-common') as { env: { logLevel: string } };
  const { logLevel } = env;
  if (logLevel === 'warning') env.logLevel = 'fatal';
  initOrt();
  env.logLevel = logLevel;

  return { open: (graph, device) => open(new binding.InferenceSession(), graph, device) };
}

function open(native: NativeSession, { model, outputs, onDevice }: BuiltGraph, device: Device): Session {
  const loading = native.loadModel(model.buffer, model.byteOffset, model.byteLength, {
    executionProviders: [device],
    // A row is microseconds of work: waking a second thread costs more than it saves.
    intraOpNumThreads: 1,
    interOpNumThreads: 1,
    graphOptimizationLevel: 'disabled',
    logSeverityLevel: FATAL_ONLY,
    ...(onDevice && { preferredOutputLocation: { [onDevice]: 'gpu-buffer' } }),
  });
  // The load is over by now, but reports a failure only through its promise.
  loading.catch(() => undefined);
  try {
    void native.inputMetadata;
  } catch (cause) {
    throw new Error(/Error: (.*)/.exec(inspect(loading))?.[1] ?? 'the graph was refused', { cause });
  }
  const fetches = Object.fromEntries(outputs.map((name) => [name, null]));
  return {
    run(feeds) {
      const results = native.run(feeds, fetches);
      return outputs.map((name) => results[name]);
    },
    dispose: () => native.dispose(),
  };
}
