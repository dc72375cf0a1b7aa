import { causeOf, ShohinError } from '../../../support/errors.js';
import type { Device } from '../../options.js';
import { scalarTypeOf } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import type { Backend, KernelFactors, KernelSumOptions, Recursion, RecursionPlan } from '../backend.js';
import type { BuiltGraph } from './graph.js';
import { kernelSumGraph, planeOf, recursionGraph } from './graphs.js';
import { type Feed, feed, type OnnxRuntime, type Session } from './runtime.js';

/** What ONNX Runtime says when a device is absent, and the same in plain words. */
const ABSENCES: readonly (readonly [RegExp, string])[] = [
  [/Failed to load shared library/, "ONNX Runtime's CUDA provider or NVIDIA's libraries are not installed"],
  [/Failed to get a WebGPU adapter/, 'there is no graphics adapter that it supports'],
];

export class OnnxBackend implements Backend {
  readonly name = 'onnx';
  readonly mostRows: number;
  private readonly sessions: Session[] = [];
  private readonly kernelSums: Record<string, Session> = {};

  constructor(
    private readonly runtime: OnnxRuntime,
    private readonly device: Device,
  ) {
    // The rows are split apart by one shader, and WebGPU promises a shader only eight buffers.
    this.mostRows = device === 'webgpu' ? 7 : 16;
  }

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
    return session.run(feeds) as Values;
  }

  recursion(plan: RecursionPlan): Recursion {
    const [planeRows, planeColumns] = planeOf(plan.grid);
    const sessionsByRows: Session[] = [];
    const sessionFor = (rows: number): Session =>
      (sessionsByRows[rows] ??= this.open(recursionGraph(plan, rows), this.device));
    // A missing device shows now, and not at the first spike.
    sessionFor(1);
    return ({ rows, termCount, weights, terms }, state) =>
      sessionFor(rows).run({
        weights: feed(weights, rows, termCount),
        terms: feed(terms, termCount, plan.grid.size),
        state: feed(state, plan.states * planeRows, planeColumns),
      });
  }

  dispose(): void {
    for (const session of this.sessions.splice(0)) session.dispose();
  }

  private open(graph: BuiltGraph, device: Device): Session {
    try {
      const session = this.runtime.open(graph, device);
      this.sessions.push(session);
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
