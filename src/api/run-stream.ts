import { Observable, type Observer, type Operator, type Subscriber, type Subscription, type TeardownLogic } from 'rxjs';

type Listener<Value> = Partial<Observer<Value>> | ((value: Value) => void) | null;

/** An `async` listener throws by rejecting. */
export function watchPromise(result: unknown, onFault: (error: unknown) => void): void {
  if (result instanceof Promise) result.catch(onFault);
}

/** `listener`, with whatever it throws or rejects with going to `onFault`. */
export function guarded<Args extends unknown[]>(
  listener: (...args: Args) => unknown,
  onFault: (error: unknown) => void,
): (...args: Args) => void {
  return (...args) => {
    try {
      watchPromise(listener(...args), onFault);
    } catch (thrown) {
      onFault(thrown);
    }
  };
}

/**
 * What a run gives to a program, and whatever is piped from it. RxJS throws an unheard error, or one from a listener,
 * where nothing can catch it, which would end the process and every other run in it. Here they go to `onFault`, except
 * for the run's own errors, which are left to its `done`.
 */
export class RunStream<Value> extends Observable<Value> {
  constructor(
    feed: ((subscriber: Subscriber<Value>) => TeardownLogic) | undefined,
    private readonly onFault: (error: unknown) => void,
  ) {
    super(feed);
  }

  override lift<Result>(operator?: Operator<Value, Result>): Observable<Result> {
    return Object.assign(new RunStream<Result>(undefined, this.onFault), { source: this, operator });
  }

  override subscribe(
    listener?: Listener<Value>,
    error?: ((error: unknown) => void) | null,
    complete?: (() => void) | null,
  ): Subscription {
    const observer = typeof listener === 'function' || !listener ? { next: listener, error, complete } : listener;
    // An operator's subscriber passes errors on itself, and has to be linked to the subscription.
    if ('add' in observer && 'unsubscribe' in observer) return super.subscribe(observer as Observer<Value>);
    const { onFault } = this;
    const unheard = this.operator === undefined ? undefined : onFault;
    return super.subscribe({
      next: guarded((value: Value) => observer.next?.(value), onFault),
      error: guarded((cause: unknown) => (observer.error ? observer.error(cause) : unheard?.(cause)), onFault),
      complete: guarded(() => observer.complete?.(), onFault),
    });
  }
}
