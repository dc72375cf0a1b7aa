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

/** Subscribes inside the trampoline, starting it if need be, as Rx.NET does for all but subjects. */
function startInTrampoline<Value>(source: Observable<Value>, out: Sink<Value>): void {
  const { trampoline } = out;
  trampoline.afterwards(() => {
    if (trampoline.isActive) source.subscribe(out);
    else trampoline.schedule(() => (source.subscribe(out), false));
  });
}

class FunctionFlow<Value> extends Flow<Value> {
  constructor(private readonly start: (out: Sink<Value>) => TeardownLogic) {
    super();
  }

  protected feed(out: Sink<Value>): TeardownLogic {
    return out.canStartNow ? this.start(out) : startInTrampoline(this, out);
  }
}

/** `new Observable`, for operators that must order and release their subscriptions as Rx.NET does. */
export function flow<Value = unknown>(feed: (out: Sink<Value>) => TeardownLogic): Observable<Value> {
  return new FunctionFlow(feed);
}

/** A node's output. It marks errors with the node. */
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
    if (out.trampoline.unwinding) this.feedAfterwards(out);
    else if (this.inner instanceof Flow || out.canStartNow) this.inner.subscribe(out);
    else startInTrampoline(this.inner, out);
  }

  private feedAfterwards(out: Sink): void {
    out.trampoline.afterwards(() => this.feed(out));
  }
}
