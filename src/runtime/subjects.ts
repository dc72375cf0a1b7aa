import type { Observable, Observer, TeardownLogic } from 'rxjs';
import { ShohinError } from '../support/errors.js';
import { Flow } from './flow.js';
import type { Routable, Route } from './route.js';
import type { Sink } from './sink.js';

export interface SubjectLike<Value = unknown> extends Observable<Value>, Observer<Value> {
  readonly isDisposed: boolean;
  /** Called when the scope that declares it ends. */
  dispose(): void;
}

/** How a sequence ended. */
export type Ending = { readonly error: unknown } | 'completed';

export function sendEnding(ending: Ending, observer: Observer<never>): void {
  if (ending === 'completed') observer.complete();
  else observer.error(ending.error);
}

const NOBODY: readonly never[] = [];

/** What all subjects share: who listens, how they ended, and refusing use once their scope is over. */
export abstract class SubjectBase<Value, Listener> extends Flow<Value> implements SubjectLike<Value> {
  isDisposed = false;
  // Replaced rather than changed, so that a delivery under way keeps the listeners that it started with.
  protected listeners: readonly Listener[] = NOBODY;
  protected ending: Ending | undefined = undefined;

  abstract next(value: Value): void;
  protected abstract ended(listeners: readonly Listener[], ending: Ending): void;

  error(error: unknown): void {
    this.end({ error });
  }

  complete(): void {
    this.end('completed');
  }

  dispose(): void {
    this.isDisposed = true;
  }

  protected checkAlive(): void {
    if (this.isDisposed) {
      throw new ShohinError('disposed-subject', 'a subject is used after the workflow that declares it has ended', {
        hint: 'to start a nested workflow more than once, put it inside Defer',
      });
    }
  }

  protected enlist(listener: Listener): TeardownLogic {
    this.listeners = [...this.listeners, listener];
    return () => (this.listeners = this.listeners.filter((other) => other !== listener));
  }

  private end(ending: Ending): void {
    this.checkAlive();
    if (this.ending !== undefined) return;
    const { listeners } = this;
    this.ending = ending;
    this.listeners = NOBODY;
    this.ended(listeners, ending);
  }
}

export class Subject<Value = unknown> extends SubjectBase<Value, Sink<Value>> implements Routable {
  next(value: Value): void {
    this.checkAlive();
    const { listeners } = this;
    for (let at = 0; at < listeners.length; at++) listeners[at].next(value);
  }

  /** The code serves for as long as the listeners stay the same. */
  writeNext(route: Route, value: string): string {
    const subject = route.constant(this);
    return `if (${subject}.isDisposed || ${subject}.listeners !== ${route.constant(this.listeners)}) ${route.callNext(this, value)}
      else { ${this.listeners.map((listener) => route.send(listener, value)).join('')} }`;
  }

  protected feed(out: Sink<Value>): TeardownLogic {
    this.checkAlive();
    return this.ending === undefined ? this.enlist(out) : sendEnding(this.ending, out);
  }

  protected ended(listeners: readonly Sink<Value>[], ending: Ending): void {
    for (const listener of listeners) sendEnding(ending, listener);
  }
}

/** Gives its last value, once it has completed. */
export class AsyncSubject<Value = unknown> extends SubjectBase<Value, Sink<Value>> {
  protected last: [Value] | undefined = undefined;

  next(value: Value): void {
    this.checkAlive();
    if (this.ending === undefined) this.last = [value];
  }

  protected feed(out: Sink<Value>): TeardownLogic {
    this.checkAlive();
    return this.ending === undefined ? this.enlist(out) : this.ended([out], this.ending);
  }

  protected ended(listeners: readonly Sink<Value>[], ending: Ending): void {
    for (const listener of listeners) {
      if (ending === 'completed' && this.last !== undefined) listener.next(this.last[0]);
      sendEnding(ending, listener);
    }
  }
}
