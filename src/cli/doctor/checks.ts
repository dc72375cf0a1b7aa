import type { RuntimeOptions } from '../../decoder/options.js';
import { usableCores } from '../../support/cores.js';
import { causeOf, ShohinError } from '../../support/errors.js';
import { packageVersion } from '../../support/package-folder.js';

export interface Finding {
  /** `absent` is no fault: it is something that this machine does not have. */
  readonly status: 'ok' | 'absent' | 'failed';
  readonly detail: string;
  readonly hint?: string;
}

const LEAST_NODE = 20;

function checkNode(): Finding {
  const { versions, platform, arch } = process;
  const detail = `Node ${versions.node} on ${platform} ${arch}, ${usableCores()} cores, shohin ${packageVersion()}`;
  if (parseInt(versions.node) >= LEAST_NODE) return { status: 'ok', detail };
  return { status: 'failed', detail, hint: `install Node ${LEAST_NODE} or later` };
}

async function checkDecoder(runtime: RuntimeOptions): Promise<Finding> {
  const { runTrial, TRIAL_TOLERANCE } = await import('../../decoder/trial.js');
  const { Unavailable } = await import('../../decoder/backends/absence.js');
  try {
    const { difference, microseconds } = runTrial(runtime);
    const time = `${Number(microseconds.toPrecision(3))} µs a row of a 50×50 grid`;
    if (runtime.backend === 'typescript') return { status: 'ok', detail: `${time}; it is the reference` };
    const gap = difference.toExponential(0);
    if (difference <= TRIAL_TOLERANCE) return { status: 'ok', detail: `${time}; within ${gap} of the reference` };
    return {
      status: 'failed',
      detail: `its posteriors are wrong: they differ from the reference by ${gap}, where ${TRIAL_TOLERANCE} is allowed`,
      hint: 'do not decode with it, and report this output',
    };
  } catch (error) {
    if (!(error instanceof Unavailable)) throw error;
    return { status: 'absent', detail: error.absence.reason, hint: error.absence.remedy };
  }
}

async function checkSerialPorts(): Promise<Finding> {
  const serialport = await import('serialport').catch(() => undefined);
  if (!serialport)
    return { status: 'absent', detail: 'the serialport package cannot be loaded', hint: 'run: npm install serialport' };
  try {
    const paths = (await serialport.SerialPort.list()).map(({ path }) => path);
    return { status: 'ok', detail: paths.length > 0 ? paths.join(', ') : 'no port is connected' };
  } catch (error) {
    return { status: 'ok', detail: `ports can be opened by name, but not listed (${causeOf(error)})` };
  }
}

async function checkHdf5(): Promise<Finding> {
  await (
    await import('h5wasm/node')
  ).ready;
  return { status: 'ok', detail: 'NWB and other HDF5 files can be read' };
}

export const CHECKS: ReadonlyMap<string, () => Finding | Promise<Finding>> = new Map<
  string,
  () => Finding | Promise<Finding>
>([
  ['node', checkNode],
  ['simd', () => checkDecoder({ backend: 'simd' })],
  ['onnx', () => checkDecoder({ backend: 'onnx' })],
  ['typescript', () => checkDecoder({ backend: 'typescript' })],
  ['cuda', () => checkDecoder({ device: 'cuda' })],
  ['webgpu', () => checkDecoder({ device: 'webgpu' })],
  ['serial', checkSerialPorts],
  ['hdf5', checkHdf5],
]);

export async function runCheck(name: string): Promise<Finding> {
  try {
    return await CHECKS.get(name)!();
  } catch (error) {
    return { status: 'failed', detail: causeOf(error), hint: error instanceof ShohinError ? error.hint : undefined };
  }
}
