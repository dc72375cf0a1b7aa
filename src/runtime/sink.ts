import { Subscriber, type Observable, type Observer, type TeardownLogic, type UnsubscriptionError } from 'rxjs';
import { CALLS_BEFORE_GENERATING, Route, type Routable } from './route.js';
import { isRunaway } from './runaway.js';
import { Trampoline } from './trampoline.js';

/** The node whose output a sink receives. */
export interface Producer {
  /** Notes that `error` came from here, unless a node further up already has. */
  blame(error: unknown): void;
  warn(message: string, hint?: string): void;
}

/** What is left out is passed on as it is. */
export interface Handlers<Value> {
  next?(value: Value): void;
  /** Gives the code of `next`, which then runs in its place once the sink is busy. */
  writeNext?(route: Route, value: string, downstream: Observer<never>): string;
  error?(error: unknown): void;
  complete?(): void;
}

const ignore = (): void => undefined;

/** For a subscriber from outside any run. Nothing ever drives it, so it never changes. */
const IDLE_TRAMPOLINE = new Trampoline({
  crash: ignore,
  turnEnded: ignore,
  checkLoop: ignore,
  checkBarrenLoop: ignore,
});

/**
 * An RxJS subscriber that lets go as Rx.NET's do. In RxJS, unsubscribing stops a source even while it is still being
 * subscribed to; in Rx.NET the source goes on, side effects and all, until that call returns.
 */
export class Sink<Value = unknown> extends Subscriber<Value> implements Routable {
  producer: Producer | undefined = undefined;
  /** Starts as `handlers.next`, and may be replaced by a faster form of it. */
  private onNext: ((value: Value) => void) | undefined;
  private callsBeforeGenerating = CALLS_BEFORE_GENERATING;
  private attaching = false;
  /** Most sinks have at most one teardown, and RxJS's list of them is slow to walk. */
  private teardown: (() => void) | undefined = undefined;
  private isKnownToRxjs = false;

  // The sinks that feed this one, as a linked list: a busy SelectMany adds and removes one for every element.
  private parent: Sink<never> | undefined = undefined;
  private firstChild: Sink<never> | undefined = undefined;
  private lastChild: Sink<never> | undefined = undefined;
  private before: Sink<never> | undefined = undefined;
  private after: Sink<never> | undefined = undefined;

  /** `downstream` gets what `handlers` leave out, and whatever they throw. */
  constructor(
    readonly trampoline: Trampoline,
    private readonly downstream: Observer<Value>,
    private readonly handlers: Handlers<Value>,
  ) {
    super();
    this.onNext = handlers.next;
  }

  /** A sink in front of an ordinary RxJS subscriber. */
  static around<Value>(subscriber: Subscriber<Value>, trampoline: Trampoline = IDLE_TRAMPOLINE): Sink<Value> {
    const sink = new Sink<Value>(trampoline, subscriber, {});
    sink.isKnownToRxjs = true;
    subscriber.add(sink);
    return sink;
  }

  /** Whether a source may start feeding it at once, rather than from a new turn of the trampoline. */
  get canStartNow(): boolean {
    const { trampoline } = this;
    return trampoline.isActive ? !trampoline.unwinding : trampoline === IDLE_TRAMPOLINE;
  }

  /** Whether nobody can hear this sink any more, though it may not have been released yet. */
  get isAbandoned(): boolean {
    let { parent } = this;
    while (parent !== undefined && !parent.isStopped) parent = parent.parent;
    return this.isStopped || parent !== undefined;
  }

  /** Subscribes to `source` for as long as this sink lasts. */
  listen<Input>(source: Observable<Input>, handlers: Handlers<Input>): Sink<Input> {
    return this.feeder(handlers).attach(source);
  }

  /** The first half of `listen`, for when the handlers need the sink while it is being attached. */
  feeder<Input>(handlers: Handlers<Input>): Sink<Input> {
    const sink = new Sink<Input>(this.trampoline, this as Observer<unknown>, handlers);
    sink.attaching = true;
    if (this.closed) {
      sink.isStopped = true;
    } else {
      const child = sink as unknown as Sink<never>;
      child.parent = this as unknown as Sink<never>;
      child.before = this.lastChild;
      if (this.lastChild === undefined) this.firstChild = child;
      else this.lastChild.after = child;
      this.lastChild = child;
    }
    return sink;
  }

  attach(source: Observable<Value>): this {
    if (this.trampoline.unwinding) {
      this.hold(this.attach, source);
      return this;
    }
    source.subscribe(this);
    this.attached();
    return this;
  }

  override add(teardown: TeardownLogic): void {
    if (typeof teardown === 'function' && !this.closed && this.teardown === undefined && !this.isKnownToRxjs) {
      this.teardown = teardown;
    } else {
      this.isKnownToRxjs = true;
      super.add(teardown);
    }
  }

  override next(value: Value): void {
    if (this.isStopped) return;
    if (this.trampoline.unwinding) return this.hold(this.next, value);
    try {
      if (this.onNext === undefined) return this.downstream.next(value);
      if (this.callsBeforeGenerating > 0 && --this.callsBeforeGenerating === 0) this.generate();
      this.onNext(value);
    } catch (error) {
      this.downstream.error(error);
    }
  }

  writeNext(route: Route, value: string): string {
    const { handlers, downstream } = this;
    const handling =
      handlers.next === undefined
        ? route.send(downstream, value)
        : (handlers.writeNext?.(route, value, downstream) ?? `${route.constant(handlers.next)}(${value});`);
    return `if (${route.constant(this)}.isStopped || ${route.constant(this.trampoline)}.unwinding) ${route.callNext(this, value)}
      else try { ${handling} } catch (error) { ${route.constant(downstream)}.error(error); }`;
  }

  override error(error: unknown): void {
    this.producer?.blame(error);
    // No handler can be trusted with it: it may be close to the stack's limit, or a part of the loop.
    if (isRunaway(error)) throw error;
    if (this.trampoline.unwinding) return this.hold(this.error, error);
    if (!this.isStopped) {
      this.isStopped = true;
      try {
        if (this.handlers.error === undefined) this.downstream.error(error);
        else this.handlers.error(error);
      } catch (thrown) {
        this.downstream.error(thrown);
      }
    }
    this.release();
  }

  override complete(): void {
    if (this.trampoline.unwinding) return this.hold(this.complete, undefined);
    if (!this.isStopped) {
      this.isStopped = true;
      try {
        if (this.handlers.complete === undefined) this.downstream.complete();
        else this.handlers.complete();
      } catch (error) {
        this.downstream.error(error);
      }
    }
    this.release();
  }

  override unsubscribe(): void {
    if (this.trampoline.unwinding) return this.hold(this.unsubscribe, undefined);
    this.isStopped = true;
    if (!this.attaching) this.release();
  }

  private generate(): void {
    const { handlers, downstream } = this;
    if (handlers.writeNext === undefined) return;
    this.onNext = Route.compile((route, value) => handlers.writeNext!(route, value, downstream)) ?? this.onNext;
  }

  private attached(): void {
    if (this.trampoline.unwinding) return this.hold(this.attached, undefined);
    this.attaching = false;
    if (this.isStopped) this.release();
  }

  private release(): void {
    if (this.closed) return;
    if (this.trampoline.unwinding) return this.hold(this.release, undefined);
    this.unlink();
    for (let child = this.firstChild; child !== undefined; child = this.firstChild) {
      child.unlink();
      child.unsubscribe();
    }
    const { teardown } = this;
    this.teardown = undefined;
    if (!this.isKnownToRxjs) this.closed = true;
    if (teardown !== undefined) this.guarded(teardown);
    if (this.isKnownToRxjs) this.guarded(super.unsubscribe);
  }

  /** No sequence is left to carry an error, and a file that failed to close must not go unreported. */
  private guarded(teardown: () => void): void {
    try {
      teardown.call(this);
    } catch (error) {
      const [cause] = (error as Partial<UnsubscriptionError>).errors ?? [error];
      this.producer?.blame(cause);
      this.trampoline.host.crash(cause);
    }
  }

  private unlink(): void {
    const { parent, before, after } = this;
    if (parent === undefined) return;
    if (before === undefined) parent.firstChild = after;
    else before.after = after;
    if (after === undefined) parent.lastChild = before;
    else after.before = before;
    this.parent = this.before = this.after = undefined;
  }

  // Apart from its callers, so that they allocate no closure on their usual path.
  private hold<Argument>(method: (argument: Argument) => unknown, argument: Argument): void {
    this.trampoline.afterwards(() => method.call(this, argument));
  }
}
