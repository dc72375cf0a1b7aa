import { Observable, type Observer } from 'rxjs';
import type { Execution } from '../runtime/execution.js';
import type { SubjectSlot } from '../runtime/plan.js';
import { ShohinError } from '../support/errors.js';
import { fromJavaScript, toJavaScript, type Type } from '../types/index.js';

/** A subject or an input of one run: listen to it, or push into it. It completes when the run ends. */
export interface RunSubject<Value = unknown> extends Observable<Value>, Observer<Value> {
  readonly type: Type;
}

/** @internal */
export function runSubject(
  execution: Execution,
  slot: SubjectSlot,
  ended: Observable<unknown>,
  onPush: () => void,
): RunSubject {
  const { name, type } = slot;
  const readable = toJavaScript(type);
  const values = new Observable<unknown>((subscriber) => {
    const finish = (): void => subscriber.complete();
    if (execution.outcome === undefined) {
      const error = (cause: unknown): void => subscriber.error(cause);
      subscriber.add(
        slot
          .in(execution.frame)
          .subscribe({ next: (value) => subscriber.next(readable(value)), error, complete: finish }),
      );
    }
    return ended.subscribe({ complete: finish });
  });
  // As with any subject that has ended, what is pushed after the run's end goes nowhere.
  const send = (action: (subject: Observer<unknown>) => void): void => {
    if (execution.outcome !== undefined) return;
    onPush();
    execution.trampoline.turn(() => action(slot.in(execution.frame)));
  };
  const checked = (value: unknown): unknown => {
    try {
      return fromJavaScript(type, value);
    } catch (error) {
      if (!(error instanceof ShohinError)) throw error;
      throw new ShohinError(error.code, `cannot push into ${name}: ${error.message}`, { hint: error.hint });
    }
  };
  return Object.assign(values, {
    type,
    next: (given: unknown): void => {
      const value = checked(given);
      send((subject) => subject.next(value));
    },
    error: (error: unknown): void => send((subject) => subject.error(error)),
    complete: (): void => send((subject) => subject.complete()),
  });
}
