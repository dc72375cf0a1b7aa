import type { Observable, Observer } from 'rxjs';
import type { Gauge } from './gauge.js';
import type { NodeRun } from './node-run.js';
import type { PropertyValues } from './plan.js';
import { CALLS_BEFORE_GENERATING, MOST_PARTS, Route } from './route.js';
import type { Handlers, Sink } from './sink.js';

export type Apply = (value: unknown, properties: PropertyValues, run: NodeRun) => unknown;

export interface BoundStage {
  readonly apply: Apply;
  /** Whether `apply` tests the element, rather than replacing it. */
  readonly filters: boolean;
  readonly properties: PropertyValues;
  readonly run: NodeRun;
  /** Set if all that `apply` does is to show the element to this. */
  readonly gauge: Gauge | undefined;
}

const DROPPED = Symbol('dropped');

/** The stages of one chain in one run, as a single function. */
export class Fused {
  /** Gives the result for an element, or `DROPPED`. */
  apply: (value: unknown) => unknown = (value) => this.interpret(value);
  private calls = 0;
  /** V8 shares what it learns among functions with the same source, so each chain's code has a comment of its own. */
  private mark: number | undefined = undefined;

  constructor(private readonly stages: readonly BoundStage[]) {}

  /** Sends `out` the results for `source`'s elements. */
  connect(source: Observable<unknown>, out: Sink, endings?: Pick<Handlers<unknown>, 'error' | 'complete'>): void {
    const next = (value: unknown): void => {
      const result = this.apply(value);
      if (result !== DROPPED) out.next(result);
    };
    out.listen(source, { next, writeNext: this.writeNext, error: endings?.error, complete: endings?.complete });
  }

  private readonly writeNext = (route: Route, value: string, out: Observer<never>): string => {
    const send = (result: string): string => route.send(out, result);
    if (route.reserve(this.stages.length)) return this.writeStages(route, value, send);
    const result = route.newName();
    return `const ${result} = ${route.constant(this)}.apply(${value});
      if (${result} !== ${route.constant(DROPPED)}) { ${send(result)} }`;
  };

  private interpret(input: unknown): unknown {
    const { stages } = this;
    if (++this.calls === CALLS_BEFORE_GENERATING) this.generate();
    let value = input;
    let at = 0;
    try {
      for (; at < stages.length; at++) {
        const stage = stages[at];
        const result = stage.apply(value, stage.properties, stage.run);
        if (!stage.filters) value = result;
        else if (!result) return DROPPED;
      }
    } catch (thrown) {
      throw this.blamed(thrown, at);
    }
    return value;
  }

  private generate(): void {
    const write = (route: Route, value: string): string =>
      `${this.writeStages(route, value, (result) => `return ${result};`)} return ${route.constant(DROPPED)};`;
    if (this.stages.length <= MOST_PARTS) this.apply = Route.compile(write) ?? this.apply;
  }

  /** `use` gives the code for a result. */
  private writeStages(route: Route, input: string, use: (result: string) => string): string {
    const [block, value, at] = [route.newName(), route.newName(), route.newName()];
    const steps = this.stages.map(({ apply, filters, properties, run, gauge }) => {
      if (gauge !== undefined) return gauge.writeNext(route, value);
      const call = `${route.constant(apply)}(${value}, ${route.constant(properties)}, ${route.constant(run)})`;
      return filters ? `if (!${call}) break ${block};` : `${value} = ${call};`;
    });
    return `/* ${(this.mark ??= Math.random())} */ ${block}: {
      let ${value} = ${input}, ${at};
      try { ${steps.map((step, index) => `${at} = ${index}; ${step}`).join('')} }
      catch (thrown) { throw ${route.constant(this)}.blamed(thrown, ${at}); }
      ${use(value)}
    }`;
  }

  private blamed(thrown: unknown, at: number): Error {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    this.stages[at].run.blame(error);
    return error;
  }
}
