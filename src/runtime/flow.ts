import { Observable, type Observer, type Subscriber, type Subscription, type TeardownLogic } from 'rxjs';
import { Sink, type Producer } from './sink.js';
import type { Trampoline } from './trampoline.js';

type Listener<Value> = Partial<Observer<Value>> | ((value: Value) => void) | null;

/** An RxJS Observable that feeds a `Sink`. Ordinary subscribers work too. */
export abstract class Flow<Value = unknown> extends Observable<Value> {
  /** Starts feeding `out`. What this throws becomes the sequence's error. */
  protected abstract feed(out: Sink<Value>): TeardownLogic;

  protected sinkFor(subscriber: Subscriber<Value>): Sink<Value> {
    return Sink.around(subscriber);
  }

  override subscribe(
    listener?: Listener<Value>,
    error?: ((error: unknown) => void) | null,
    complete?: (() => void) | null,
  ): Subscription {
    if (!(listener instanceof Sink)) return super.subscribe(listener as (value: Value) => void, error, complete);
    try {
      const teardown = this.feed(listener);
      if (teardown) listener.add(teardown);
    } catch (thrown) {
      listener.error(thrown);
    }
    return listener;
  }

  /** RxJS calls this for a subscriber that is not a sink. */
  protected _subscribe(subscriber: Subscriber<Value>): void {
    this.subscribe(this.sinkFor(subscriber));
  }
}

class FunctionFlow<Value> extends Flow<Value> {
  constructor(protected readonly feed: (out: Sink<Value>) => TeardownLogic) {
    super();
  }
}

/** `new Observable`, for operators that must order and release their subscriptions as Rx.NET does. */
export function flow<Value = unknown>(feed: (out: Sink<Value>) => TeardownLogic): Observable<Value> {
  return new FunctionFlow(feed);
}

/** A node's output. It marks errors with the node, and starts the trampoline as any subscription in Rx.NET does. */
export class Edge extends Flow {
  constructor(
    private readonly inner: Observable<unknown>,
    private readonly producer: Producer,
    private readonly trampoline: Trampoline,
  ) {
    super();
  }

  protected override sinkFor(subscriber: Subscriber<unknown>): Sink {
    return Sink.around(subscriber, this.trampoline);
  }

  protected feed(out: Sink): void {
    out.producer = this.producer;
    if (this.trampoline.unwinding || !this.trampoline.isActive) this.feedLater(out);
    else this.inner.subscribe(out);
  }

  private feedLater(out: Sink): void {
    const { trampoline, inner } = this;
    trampoline.afterwards(() => {
      if (trampoline.isActive) inner.subscribe(out);
      else trampoline.schedule(() => (inner.subscribe(out), false));
    });
  }
}
