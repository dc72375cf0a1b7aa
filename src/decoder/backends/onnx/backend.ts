import { causeOf } from '../../../support/errors.js';
import type { KernelFactors } from '../../density/factors.js';
import type { Grid } from '../../grid.js';
import { marginalsOf } from '../../marginals.js';
import type { Device, ModelSettings } from '../../options.js';
import type { Plan } from '../../plan.js';
import { scalarTypeOf } from '../../precision.js';
import type { FloatArray } from '../../tensor.js';
import { type Absence, Unavailable } from '../absence.js';
import type { Backend, KernelEvaluator, Recursion } from '../backend.js';
import { evaluatorBy, type ProductOptions } from '../products.js';
import type { BuiltGraph } from './graph.js';
import { kernelSumGraph } from './graphs.js';
import { absenceFrom, cudaAbsence, runtimeAbsence } from './installation.js';
import { OnnxRecursion } from './recursion.js';
import { type Feed, feed, loadRuntime, type OnnxRuntime, type Session } from './runtime.js';

export class OnnxBackend implements Backend {
  readonly name = 'onnx';
  readonly marginals = marginalsOf;
  private readonly sessions = new Set<Session>();
  private readonly kernelSums: Record<string, Session> = {};
  private readonly runtime: OnnxRuntime;

  constructor(private readonly device: Device) {
    const absence = runtimeAbsence() ?? (device === 'cuda' ? cudaAbsence() : undefined);
    if (absence) throw this.unavailable(absence);
    try {
      this.runtime = loadRuntime();
    } catch (cause) {
      throw this.unavailable({ reason: `ONNX Runtime cannot be loaded (${causeOf(cause)})` }, cause);
    }
  }

  evaluator(grid: Grid, settings: ModelSettings): KernelEvaluator {
    return evaluatorBy((factors, logHeights, options) => this.product(factors, logHeights, options), grid, settings);
  }

  recursion(plan: Plan): Recursion {
    return new OnnxRecursion(plan, this.device, (graph) => this.open(graph, this.device));
  }

  dispose(): void {
    for (const session of this.sessions) session.dispose();
  }

  private product({ left, right }: KernelFactors, logHeights: FloatArray, options: ProductOptions): FloatArray {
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
    return session.run(feeds)[0].data;
  }

  private open(graph: BuiltGraph, device: Device): Session {
    try {
      const { run, dispose } = this.runtime.open(graph, device);
      const session: Session = { run, dispose: () => void (this.sessions.delete(session) && dispose()) };
      this.sessions.add(session);
      return session;
    } catch (cause) {
      if (device === 'cpu') throw cause;
      throw this.unavailable(absenceFrom(causeOf(cause).trim()), cause);
    }
  }

  private unavailable(absence: Absence, cause?: unknown): Error {
    return this.device === 'cpu'
      ? new Unavailable('the onnx back end', absence, 'leave the back end to be chosen', cause)
      : new Unavailable(`the ${this.device} device`, absence, 'use --device cpu', cause);
  }
}
