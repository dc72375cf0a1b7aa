import type { Observable, Observer } from 'rxjs';
import type { Execution } from '../runtime/execution.js';
import type { SubjectSlot } from '../runtime/plan.js';
import { ShohinError } from '../support/errors.js';
import { fromJavaScript, toJavaScript, type Type } from '../dotnet/index.js';
import type { OpenInlets } from './open-inlets.js';
import { RunStream } from './run-stream.js';

/** A subject or an input of one run: listen to it, or push into it. It completes when the run ends. */
export interface RunSubject<Value = unknown> extends Observable<Value>, Observer<Value> {
  readonly type: Type;
}

/** @internal A program's value as the engine holds it, if it is of the type. */
export function pushedValue(name: string, type: Type, value: unknown): unknown {
  try {
    return fromJavaScript(type, value);
  } catch (error) {
    if (!(error instanceof ShohinError)) throw error;
    throw new ShohinError(error.code, `cannot push into ${name}: ${error.message}`, { hint: error.hint });
  }
}

/** @internal */
export function runSubject(
  execution: Execution,
  slot: SubjectSlot,
  ended: Observable<unknown>,
  inlets: OpenInlets,
): RunSubject {
  const { name, type } = slot;
  const readable = toJavaScript(type);
  const values = new RunStream<unknown>((subscriber) => {
    const complete = (): void => subscriber.complete();
    if (execution.outcome === undefined) {
      const next = (value: unknown): void => subscriber.next(readable(value));
      const error = (cause: unknown): void => subscriber.error(cause);
      subscriber.add(slot.in(execution.frame).subscribe({ next, error, complete }));
    }
    return ended.subscribe({ complete });
  }, execution.fault);
  // As with any subject that has ended, what is pushed after the run's end goes nowhere.
  const send = (action: (subject: Observer<unknown>) => void): void => {
    if (execution.outcome === undefined) execution.trampoline.turn(() => action(slot.in(execution.frame)));
  };
  const end = (action: (subject: Observer<unknown>) => void): void => {
    send(action);
    inlets.close(slot);
  };
  return Object.assign(values, {
    type,
    next: (given: unknown): void => {
      const value = pushedValue(name, type, given);
      inlets.open(slot);
      send((subject) => subject.next(value));
    },
    error: (error: unknown): void => end((subject) => subject.error(error)),
    complete: (): void => end((subject) => subject.complete()),
  });
}
