import { causeOf, ShohinError } from '../../../support/errors.js';
import { marginalsOf } from '../../marginals.js';
import type { Device } from '../../options.js';
import type { Plan } from '../../plan.js';
import { scalarTypeOf } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import type { Backend, KernelFactors, KernelSumOptions, Recursion } from '../backend.js';
import type { BuiltGraph } from './graph.js';
import { kernelSumGraph } from './graphs.js';
import { OnnxRecursion } from './recursion.js';
import { type Feed, feed, type OnnxRuntime, type Session } from './runtime.js';

/** What ONNX Runtime says when a device is absent, and the same in plain words. */
const ABSENCES: readonly (readonly [RegExp, string])[] = [
  [/Failed to load shared library/, "ONNX Runtime's CUDA provider or NVIDIA's libraries are not installed"],
  [/Failed to get a WebGPU adapter/, 'there is no graphics adapter that it supports'],
];

export class OnnxBackend implements Backend {
  readonly name = 'onnx';
  readonly marginals = marginalsOf;
  private readonly sessions = new Set<Session>();
  private readonly kernelSums: Record<string, Session> = {};

  constructor(
    private readonly runtime: OnnxRuntime,
    private readonly device: Device,
  ) {}

  sumKernels<Values extends FloatArray>(
    { left, right }: KernelFactors,
    logHeights: Values,
    options: KernelSumOptions = {},
  ): Values {
    const type = scalarTypeOf(logHeights);
    const kind = `${type} ${options.as} ${options.onto !== undefined}`;
    // The factors are made on the host and outweigh their product, so it does not pay to send them to a device.
    const session = (this.kernelSums[kind] ??= this.open(kernelSumGraph(type, options), 'cpu'));
    const count = logHeights.length;
    const rows = left.length / count;
    const columns = right.length / count;
    const feeds: Record<string, Feed> = {
      left: feed(left, rows, count),
      right: feed(right, count, columns),
      logHeights: feed(logHeights, 1, count),
    };
    if (options.onto) feeds.onto = feed(options.onto, rows, columns);
    return session.run(feeds)[0] as Values;
  }

  recursion(plan: Plan): Recursion {
    // The rows are split apart by one shader, and WebGPU promises a shader only eight buffers.
    const mostRows = this.device === 'webgpu' ? 7 : 16;
    return new OnnxRecursion(plan, mostRows, (graph) => this.open(graph, this.device));
  }

  dispose(): void {
    for (const session of this.sessions) session.dispose();
  }

  private open(graph: BuiltGraph, device: Device): Session {
    try {
      const { run, dispose } = this.runtime.open(graph, device);
      const session: Session = { run, dispose: () => void (this.sessions.delete(session) && dispose()) };
      this.sessions.add(session);
      return session;
    } catch (cause) {
      if (device === 'cpu') throw cause;
      const said = causeOf(cause).trim();
      const reason = ABSENCES.find(([pattern]) => pattern.test(said))?.[1] ?? said;
      throw new ShohinError('device-unavailable', `the ${device} device is not available: ${reason}`, {
        hint: 'use --device cpu',
        cause,
      });
    }
  }
}
