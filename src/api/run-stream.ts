import { Observable, type Observer, type Subscriber, type Subscription, type TeardownLogic } from 'rxjs';

type Listener<Value> = Partial<Observer<Value>> | ((value: Value) => void) | null;

/**
 * What a run gives to a program. RxJS throws an unheard error, or one from a listener, where nothing can catch it,
 * which would end the process and every other run in it. Here the first is left to the run's `done`, and the second
 * goes to `onFault`.
 */
export class RunStream<Value> extends Observable<Value> {
  constructor(
    feed: (subscriber: Subscriber<Value>) => TeardownLogic,
    private readonly onFault: (error: unknown) => void,
  ) {
    super(feed);
  }

  override subscribe(
    listener?: Listener<Value>,
    error?: ((error: unknown) => void) | null,
    complete?: (() => void) | null,
  ): Subscription {
    const observer = typeof listener === 'function' || !listener ? { next: listener, error, complete } : listener;
    // An operator's subscriber passes errors on itself, and has to be linked to the subscription.
    if ('add' in observer && 'unsubscribe' in observer) return super.subscribe(observer as Observer<Value>);
    return super.subscribe({
      next: (value) => {
        try {
          observer.next?.(value);
        } catch (thrown) {
          this.onFault(thrown);
        }
      },
      error: (cause: unknown) => observer.error?.(cause),
      complete: () => observer.complete?.(),
    });
  }
}
