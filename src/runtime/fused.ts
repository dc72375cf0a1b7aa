import type { Observable } from 'rxjs';
import { Gauge } from './gauge.js';
import type { NodeRun } from './node-run.js';
import type { PropertyValues } from './plan.js';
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

/** Generating code pays only for a chain that is used a lot, and V8 will not optimize a very long function. */
const CALLS_BEFORE_GENERATING = 2000;
const LONGEST_GENERATED = 64;

/** The stages of one chain in one run, as a single function. */
export class Fused {
  /** Gives the result for an element, or `DROPPED`. */
  apply: (value: unknown) => unknown = (value) => this.interpret(value);
  /** Once code is generated: makes a handler that sends each result to a sink. */
  private senderTo: ((out: Sink) => (value: unknown) => void) | undefined = undefined;
  private calls = 0;

  constructor(private readonly stages: readonly BoundStage[]) {}

  /** Sends `out` the results for `source`'s elements. */
  connect(source: Observable<unknown>, out: Sink, endings?: Omit<Handlers<unknown>, 'next'>): void {
    const interpreted = (value: unknown): void => {
      const result = this.apply(value);
      if (this.senderTo !== undefined) input.onNext = this.senderTo(out);
      if (result !== DROPPED) out.next(result);
    };
    const next = this.senderTo?.(out) ?? interpreted;
    const input = out.feeder({ next, error: endings?.error, complete: endings?.complete });
    input.attach(source);
  }

  private interpret(input: unknown): unknown {
    const { stages } = this;
    if (++this.calls === CALLS_BEFORE_GENERATING && stages.length <= LONGEST_GENERATED) this.generate();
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

  /**
   * Gives each stage, and the node after the last, a call site of its own, which V8 can inline. The code holds only
   * positions, no workflow's text.
   */
  private generate(): void {
    const { stages } = this;
    const names = stages.map(
      (_, at) => `const { apply: f${at}, properties: p${at}, run: r${at}, gauge: g${at} } = stages[${at}];`,
    );
    const calls = stages.map(({ filters, gauge }, at) => {
      if (gauge !== undefined) return `at = ${at}; ${Gauge.codeOfNext(`g${at}`)}`;
      const call = `f${at}(value, p${at}, r${at})`;
      return `at = ${at}; ${filters ? `if (!${call}) return dropped;` : `value = ${call};`}`;
    });
    const transform = `let at; try { ${calls.join('')} } catch (thrown) { throw blamed(thrown, at); }`;
    const send = `const handler = out.readyHandler;
      if (handler === undefined) out.next(value);
      else try { handler(value); } catch (thrown) { out.handlerThrew(thrown); }`;
    // V8 shares what it learns among functions with the same source, so each gets a comment of its own.
    const body = `/* ${Math.random()} */ ${names.join('')}
      return [(value) => { ${transform} return value; }, (out) => (value) => { ${transform} ${send} }];`;
    try {
      const make = new Function('stages', 'dropped', 'blamed', body);
      [this.apply, this.senderTo] = make(stages, DROPPED, this.blamed.bind(this));
    } catch (error) {
      // Where code generation is forbidden, the loop above goes on serving.
      if (!(error instanceof EvalError)) throw error;
    }
  }

  private blamed(thrown: unknown, at: number): Error {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    this.stages[at].run.blame(error);
    return error;
  }
}
