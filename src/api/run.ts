import { setMaxListeners } from 'node:events';
import type { Readable } from 'node:stream';
import type { Observable } from 'rxjs';
import type { Compilation } from '../compiler/compile.js';
import { asGiven } from '../compiler/property.js';
import { settingsFor, targetsOfProperty, type Setting } from '../compiler/settings.js';
import { Execution, type RunSettings } from '../runtime/execution.js';
import type { SubjectSlot } from '../runtime/plan.js';
import { Subject } from '../runtime/subjects.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import type { Problem } from '../support/problem.js';
import { fromJavaScript, toJavaScript, Types, type TimeSpan, type Type } from '../dotnet/index.js';
import { iterate } from './iterate.js';
import { OpenInlets } from './open-inlets.js';
import { namedFiles } from './run-files.js';
import { processOutput } from './run-stdout.js';
import { guarded, RunStream, watchPromise } from './run-stream.js';
import { runSubject, type RunSubject } from './run-subject.js';
import { WorkflowError } from './workflow-error.js';

export interface RunOptions {
  /** Values for externalized properties. Text is read as `-p` reads it. */
  readonly properties?: Readonly<Record<string, unknown>>;
  /** Starts at 2020-01-01T00:00:00Z, and jumps to whatever is due next. */
  readonly virtualTime?: boolean;
  /** Keeps a core busy when a timer is nearly due, so that it fires within some 0.05 ms instead of 1 ms. */
  readonly preciseTimers?: boolean;
  /** Stops the run after this long on its own clock: `'10s'`, `'00:05:00'`. */
  readonly duration?: string | TimeSpan;
  /** Stops the run. */
  readonly signal?: AbortSignal;
  /** Makes random operators repeatable. */
  readonly seed?: number;
  /** Overrides the device that the file asks for. */
  readonly device?: 'cpu' | 'cuda' | 'webgpu';
  /**
   * Whether the run ends when nothing is scheduled. By default it does, unless it has an input or a subject that is
   * declared without one, or has been pushed into, and the program has not completed that.
   */
  readonly endWhenIdle?: boolean;
  /** Takes what the workflow's WriteLine nodes write; by default, the process's standard output. */
  readonly stdout?: (text: string) => void;
  /** What ReadLine and KeyDown read; by default, nothing. */
  readonly stdin?: Readable;
  /** Takes what operators tell the user. */
  readonly onLog?: (message: string) => void;
  readonly onWarning?: (warning: Problem) => void;
  /** @internal */
  readonly settings?: Partial<RunSettings>;
}

export interface RunResult {
  /** `idle`: it would never complete, and nothing could wake it. */
  readonly outcome: 'completed' | 'idle' | 'stopped' | 'failed';
  readonly error?: WorkflowError;
}

/** One run of a workflow. It shares nothing with any other. */
export class Run implements AsyncIterable<unknown> {
  /** What reaches the workflow's WorkflowOutput. It ends when the run has, and fails with its error. */
  readonly output: Observable<unknown>;
  /** Settles when the run has ended and its files are closed. It rejects with a `WorkflowError` if the run failed. */
  readonly done: Promise<RunResult>;
  /** @internal */
  readonly execution: Execution;
  /** @internal */
  readonly compilation: Compilation;
  /** @internal Takes the output in place of `output`, as the engine holds it. What it throws fails the run. */
  onOutput: ((value: unknown) => void) | undefined;
  private readonly outputs = new Subject();
  private readonly ended = new Subject();
  private readonly result: Promise<RunResult>;
  private readonly inlets: OpenInlets;
  /** The output so far, until the program that called `start` next waits, so that it can still listen to it all. */
  private early: unknown[] | undefined;
  private failure: WorkflowError | undefined;

  /** @internal */
  constructor(compilation: Compilation, settings: readonly Setting[], options: RunOptions) {
    const { plan } = compilation;
    const { signal } = options;
    this.compilation = compilation;
    this.execution = new Execution(
      plan,
      runSettings(options, () => this.execution),
      (execution) => apply(execution, settings),
    );
    this.execution.files.named = namedFiles(compilation.graph, this.execution);
    this.output = new RunStream((subscriber) => {
      for (const value of this.early ?? []) subscriber.next(value);
      return this.outputs.subscribe(subscriber);
    }, this.execution.fault);
    this.inlets = new OpenInlets(this.execution, options.endWhenIdle === undefined);
    for (const slot of [...plan.scope.slots, ...plan.inputs])
      if (slot.isSource && slot.name !== '') this.inlets.open(slot);
    if (options.endWhenIdle === false) this.execution.keepAlive();

    const abort = (): void => this.execution.end('stopped');
    // Node prints a warning when more than ten runs share a signal.
    if (signal !== undefined) setMaxListeners(Infinity, signal);
    signal?.addEventListener('abort', abort);
    if (signal?.aborted) abort();
    this.result = this.execution.concluded.then(() => {
      signal?.removeEventListener('abort', abort);
      return this.announce();
    });
    this.done = this.result.then((result) => (result.error === undefined ? result : Promise.reject(result.error)));
    // A program that never looks at `done` must not be brought down by it.
    this.done.catch(() => undefined);
  }

  /** How it ended, as soon as it has, or else undefined. */
  get outcome(): RunResult['outcome'] | undefined {
    return this.execution.outcome;
  }

  /** Why it failed, if it has. */
  get error(): WorkflowError | undefined {
    const { failure } = this.execution;
    return failure && (this.failure ??= new WorkflowError([failure.problem], [], failure.cause));
  }

  start(): this {
    if (this.execution.hasStarted) throw new ShohinError('already-started', 'a run starts only once: create another');
    const readable = toJavaScript(this.compilation.plan.output.type);
    const give = (element: unknown): void => {
      const value = readable(element);
      this.early?.push(value);
      this.outputs.next(value);
    };
    this.early = [];
    queueMicrotask(() => (this.early = undefined));
    this.execution.start({ next: this.onOutput ?? give });
    return this;
  }

  /** Ends the run, and resolves once all is flushed and freed. It rejects only if stopping itself fails. */
  stop(): Promise<RunResult> {
    const hadFailed = this.execution.outcome === 'failed';
    this.execution.end('stopped');
    // Not a promise of its own, which a program that does not wait for it would leave unhandled.
    return hadFailed ? this.result : this.done;
  }

  subject<Value = unknown>(name: string): RunSubject<Value> {
    return this.open('subject', name, this.compilation.plan.scope.slots) as RunSubject<Value>;
  }

  /** A WorkflowInput of the top level. */
  input<Value = unknown>(name = 'Source1'): RunSubject<Value> {
    return this.open('input', name, this.compilation.plan.inputs) as RunSubject<Value>;
  }

  /** The value that an externalized property has now. */
  getProperty(name: string): unknown {
    const [target] = targetsOfProperty(this.compilation.graph, name);
    if (target === undefined) return undefined;
    const { node, name: own, property } = target;
    return toJavaScript(property.type)(asGiven(property, this.execution.nodeRun(node).properties[own]));
  }

  /** Changes an externalized property. As in Bonsai, a node that has read it already keeps the value that it read. */
  setProperty(name: string, value: unknown): void {
    const settings = settingsFor(this.compilation.graph, name, value);
    if (settings.some(({ node, name: own }) => node.readAtBuild.has(own))) {
      throw new ShohinError(
        'build-property',
        `${name} decides how the workflow is built, so it cannot change in a run`,
        {
          hint: 'give it to createRun',
        },
      );
    }
    if (this.execution.outcome === undefined) this.execution.trampoline.turn(() => apply(this.execution, settings));
  }

  /** The output. It starts the run if need be, and leaving the loop stops it. */
  [Symbol.asyncIterator](): AsyncIterator<unknown> {
    return iterate(
      this.output,
      this.execution,
      () => this.execution.hasStarted || this.start(),
      () => this.stop(),
    );
  }

  private open(kind: 'subject' | 'input', name: string, slots: readonly SubjectSlot[]): RunSubject {
    const named = slots.filter((slot) => slot.name !== '');
    const slot = named.find((each) => each.name === name);
    if (slot !== undefined) return runSubject(this.execution, slot, this.ended, this.inlets);
    const hint = hintForName(
      name,
      named.map((each) => each.name),
    );
    throw new ShohinError(`unknown-${kind}`, `the workflow has no top-level ${kind} named ${name}`, { hint });
  }

  private announce(): RunResult {
    this.ended.complete();
    if (this.error === undefined) this.outputs.complete();
    else this.outputs.error(this.error);
    this.execution.isAnnounced = true;
    // A listener may have failed it just now.
    const { error, outcome } = this;
    return error === undefined ? { outcome: outcome! } : { outcome: outcome!, error };
  }
}

function apply(execution: Execution, settings: readonly Setting[]): void {
  for (const { node, name, value } of settings) execution.nodeRun(node).set(name, value);
}

function option<Value>(name: string, type: Type<Value>, given: unknown): Value | undefined {
  try {
    return given === undefined ? undefined : fromJavaScript(type, given);
  } catch (error) {
    throw new ShohinError('bad-option', `cannot use the ${name}: ${causeOf(error)}`, {
      hint: (error as ShohinError).hint,
    });
  }
}

/** @internal */
export function checkDevice(device: string | undefined): void {
  if (device === undefined || ['cpu', 'cuda', 'webgpu'].includes(device)) return;
  throw new ShohinError('bad-option', `the device must be cpu, cuda or webgpu, not ${device}`);
}

function runSettings(options: RunOptions, execution: () => Execution): RunSettings {
  const { virtualTime, preciseTimers, duration, seed, device, stdout, stdin, onLog, onWarning, settings } = options;
  const fault = (error: unknown): void => execution().fault(error);
  checkDevice(device);
  return {
    time: virtualTime === true ? 'virtual' : 'real',
    duration: option('duration', Types.TimeSpan, duration),
    seed: option('seed', Types.Int32, seed),
    device,
    preciseTimers,
    stdout: stdout === undefined ? processOutput(execution) : (text): void => watchPromise(stdout(text), fault),
    stdin: stdin && ((): Readable => stdin),
    onLog: onLog && guarded(onLog, fault),
    onWarning: onWarning && guarded(onWarning, fault),
    ...settings,
  };
}
