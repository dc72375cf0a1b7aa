// Observers and subjects, and subscribing.
import type { Observable, Observer, TeardownLogic } from 'rxjs';
import {
  declareClass,
  declareInterface,
  staticClass,
  type FrameworkClass,
  type Members,
} from '../../../src/dotnet/framework/index.js';
import { IDisposable, type Disposable } from '../../../src/dotnet/framework/objects.js';
import { observableOf, Types, type Type } from '../../../src/dotnet/index.js';
import { member } from '../../../src/dotnet/model/type.js';
import {
  AsyncSubject,
  flow,
  ReplaySubject,
  Sink,
  Subject,
  type OperatorContext,
  type SubjectLike,
} from '../../../src/runtime/index.js';
import { connect } from '../../../src/runtime/sequences.js';
import { disposing } from './disposables.js';
import { withContext } from './host.js';

export type Sequence<Value = unknown> = Observable<Value>;

export interface ScriptObserver {
  OnNext(value: unknown): void;
  OnError(error: unknown): void;
  OnCompleted(): void;
}

export const observerFor = (out: Observer<unknown>): ScriptObserver => ({
  OnNext: (value) => out.next(value),
  OnError: (error) => out.error(error),
  OnCompleted: () => out.complete(),
});

const rethrow = (error: unknown): never => {
  throw error;
};

/** It hears nothing after its sequence has ended. */
export function createObserver(
  next?: (value: unknown) => void,
  error: (error: unknown) => void = rethrow,
  complete?: () => void,
): ScriptObserver {
  let hasEnded = false;
  return {
    OnNext: (value) => void (hasEnded || next?.(value)),
    OnError: (cause) => void (hasEnded || ((hasEnded = true), error(cause))),
    OnCompleted: () => void (hasEnded || ((hasEnded = true), complete?.())),
  };
}

/** The overloads that take an observer, or its actions. `sign` writes a signature around their parameters. */
export function withObserver(
  sign: (parameters: string) => string,
  link: (observerOf: (...args: never[]) => ScriptObserver) => Members[string],
): Members {
  return {
    [sign('IObserver<T> observer')]: link((observer: ScriptObserver) => observer),
    [sign('Action<T> onNext, Action<Exception> onError?, Action onCompleted?')]: link(createObserver),
    [sign('Action<T> onNext, Action onCompleted')]: link((next, complete) => createObserver(next, undefined, complete)),
  };
}

/** What an observer throws has no sequence to go down, so it ends the run. */
const rootOf = (context: OperatorContext): Sink =>
  new Sink(
    context.trampoline,
    { next: () => undefined, error: (error) => context.fail(error), complete: () => undefined },
    {},
  );

function subscribe(context: OperatorContext, source: Sequence, observer: ScriptObserver): Disposable {
  const sink = rootOf(context).listen(source, {
    next: (value) => observer.OnNext(value),
    error: (error) => observer.OnError(error),
    complete: () => observer.OnCompleted(),
  });
  return disposing(() => sink.unsubscribe());
}

/** A subject that gives a newcomer its latest value, unless it has ended. */
export class LatestSubject extends Subject {
  constructor(public value: unknown) {
    super();
  }

  override next(value: unknown): void {
    if (this.ending === undefined) this.value = value;
    super.next(value);
  }

  protected override feed(out: Sink): TeardownLogic {
    const leave = super.feed(out);
    if (this.ending === undefined) out.next(this.value);
    return leave;
  }
}

/** A sequence that shares one subscription to its source, from when it is told to connect. */
export interface Connectable extends Sequence {
  connect(context: OperatorContext): Disposable;
}

export function connectable(source: Sequence, subject: SubjectLike): Connectable {
  let connection: Disposable | undefined;
  return Object.assign(
    flow((out) => void subject.subscribe(out)),
    {
      connect(context: OperatorContext): Disposable {
        if (connection !== undefined) return connection;
        const root = rootOf(context);
        const made = (connection = disposing(() => ((connection = undefined), root.unsubscribe())));
        connect(source, subject, root as Sink<never>);
        return made;
      },
    },
  );
}

export function refCount(context: OperatorContext, source: Connectable): Sequence {
  let [count, connection]: [number, Disposable?] = [0];
  return flow((out) => {
    out.listen(source, {});
    if (++count === 1) connection = source.connect(context);
    return () => void (--count === 0 && connection?.Dispose());
  });
}

const IObserver = declareInterface('System.IObserver<T>', [
  'void OnNext(T value)',
  'void OnError(Exception error)',
  'void OnCompleted()',
]);

const ISubject = declareClass('System.Reactive.Subjects.ISubject<T>', {
  parts: (T) => ({ role: 'interface', interfaces: [observableOf(T), IObserver.of(T)] }),
});

const forScripts = (subject: SubjectLike): SubjectLike =>
  Object.assign(subject, observerFor(subject), { Dispose: () => subject.dispose() });

const subjectClass = (name: string, members: Members): FrameworkClass =>
  declareClass(`System.Reactive.Subjects.${name}<T>`, {
    parts: (T: Type) => ({ interfaces: [ISubject.of(T), IDisposable.of()] }),
    members: () => members,
  });

export const observerClasses: readonly FrameworkClass[] = [
  ...[IObserver, ISubject],
  declareClass('System.IObservable<T>', {
    existing: observableOf,
    members: () => ({ 'IDisposable Subscribe(IObserver<T> observer)': withContext(subscribe) }),
  }),
  staticClass('System.ObservableExtensions', () => ({
    ...withObserver(
      (parameters) => `static IDisposable Subscribe<T>(this IObservable<T> source, ${parameters})`,
      (observerOf) =>
        withContext((context, source: Sequence, ...args: never[]) => subscribe(context, source, observerOf(...args))),
    ),
    'static IDisposable Subscribe<T>(this IObservable<T> source)': withContext((context, source: Sequence) =>
      subscribe(context, source, createObserver()),
    ),
    'static IDisposable SubscribeSafe<T>(this IObservable<T> source, IObserver<T> observer)': withContext(subscribe),
  })),
  staticClass('System.Reactive.Observer', () =>
    withObserver(
      (parameters) => `static IObserver<T> Create<T>(${parameters})`,
      (observerOf) => observerOf,
    ),
  ),
  subjectClass('Subject', { 'new()': () => forScripts(new Subject()) }),
  subjectClass('AsyncSubject', { 'new()': () => forScripts(new AsyncSubject()) }),
  subjectClass('ReplaySubject', {
    'new(int bufferSize?)': (size: number = Infinity) => forScripts(new ReplaySubject(size)),
  }),
  subjectClass('BehaviorSubject', {
    'new(T value)': (value) => forScripts(new LatestSubject(value)),
    'T Value': (subject: LatestSubject) => subject.value,
  }),
  declareClass('System.Reactive.Subjects.IConnectableObservable<T>', {
    parts: (T) => ({ interfaces: [observableOf(T)] }),
    members: () => ({
      'IDisposable Connect()': withContext((context, source: Connectable) => source.connect(context)),
    }),
  }),
  declareClass('System.Reactive.EventPattern<T>', {
    parts: (T) => ({ members: () => [member('Sender', Types.Object), member('EventArgs', T)] }),
  }),
];
