import type { Readable } from 'node:stream';
import type { Observable, Observer } from 'rxjs';
import { problemAt, type Problem } from '../support/problem.js';
import type { TimeSpan } from '../dotnet/index.js';
import { delayTicks, RealClock, VirtualClock, type RunClock } from './clock.js';
import { LoopGuard } from './loop-guard.js';
import { NodeRun } from './node-run.js';
import { Frame, type Plan, type PlanNode } from './plan.js';
import { RunFiles, type FileUse } from './run-files.js';
import { isStackOverflow, tooDeep } from './runaway.js';
import { Sink, type Producer } from './sink.js';
import type { SubjectLike } from './subjects.js';
import { Trampoline, type Action, type TrampolineHost } from './trampoline.js';

/** Sees what one node gives. `next` is on the hot path. */
export interface NodeWatcher {
  next(value: unknown): void;
  /** Called for each subscription to the node, and again when that ends. */
  state?(state: 'subscribed' | 'completed' | 'failed' | 'unsubscribed'): void;
}

export interface RunSettings {
  /** Virtual time runs on by itself; manual time waits for `step`. */
  readonly time: 'real' | 'virtual' | 'manual';
  /** Stops the run when its clock has gone this far. */
  readonly duration?: TimeSpan;
  /** Whether the real clock may keep a core busy, to be on time. */
  readonly preciseTimers?: boolean;
  readonly device?: string;
  readonly seed?: number;
  readonly watched?: boolean;
  readonly scratchFolder?: () => string;
  readonly stdin?: () => Readable;
  readonly stdout?: (text: string) => void;
  readonly onLog?: (message: string) => void;
  readonly onProgress?: (text: string) => void;
  readonly onWarning?: (warning: Problem) => void;
  /** Told the absolute path of each file or folder that a node looks up, as often as it does. Gives the one to use. */
  readonly onFile?: (path: string, use: FileUse) => string;
  /** Asked once for each node, when it is first needed. Without it, nodes cost nothing to watch. */
  readonly watch?: (node: PlanNode) => NodeWatcher | undefined;
  /** Makes a node's sequence by calling `create`, and so can tell when its properties are read. */
  readonly watchStart?: (node: PlanNode, create: () => Observable<unknown>) => Observable<unknown>;
  /** Told of each subject as it is made: a nested workflow makes its own each time that it starts. */
  readonly watchSubject?: (declaration: PlanNode, subject: SubjectLike) => void;
}

export type Outcome = 'completed' | 'idle' | 'stopped' | 'failed';

export interface Failure {
  readonly problem: Problem;
  readonly cause: unknown;
  readonly node: PlanNode | undefined;
}

export interface Conclusion {
  readonly outcome: Outcome;
  readonly failure: Failure | undefined;
}

/** One run of a plan. All state is here or below. */
export class Execution implements TrampolineHost {
  readonly trampoline: Trampoline = new Trampoline(this);
  readonly clock: RunClock;
  readonly seed: number;
  readonly files = new RunFiles();
  /** Holds the top-level subjects, which exist before anything flows. */
  readonly frame: Frame;
  /** Settles once everything is flushed and closed. It never rejects. */
  readonly concluded: Promise<Conclusion>;
  outcome: Outcome | undefined;
  failure: Failure | undefined;
  /** Whether every top-level node was made. One that refuses its properties does so before anything flows. */
  wasAssembled = false;
  /** Whether it has been told to stop, or has failed, so that closing must not wait on anyone for long. */
  isHurried = false;
  isAnnounced = false;

  private root: Sink | undefined;
  private isClosing = false;
  private keptAlive = 0;
  private holdingTime = 0;
  private conclude!: (conclusion: Conclusion) => void;
  private readonly sharedValues = new Map<object, unknown>();
  private readonly cleanups = new Set<() => Promise<void> | void>();
  private readonly chores: Action[] = [];
  private hasChoresDue = false;
  private readonly loops = new LoopGuard(this);
  private readonly culprits = new WeakMap<object, PlanNode>();

  constructor(
    readonly plan: Plan,
    /** May be replaced until the run starts. */
    public settings: RunSettings,
    setProperties?: (execution: Execution) => void,
  ) {
    const stop = (): void => this.end('stopped');
    this.clock = new (settings.time === 'real' ? RealClock : VirtualClock)(this.trampoline, stop);
    if (this.clock instanceof VirtualClock) this.clock.isManual = settings.time === 'manual';
    if (this.clock instanceof RealClock) this.clock.isPrecise = settings.preciseTimers ?? false;
    if (settings.duration !== undefined) this.clock.limit = delayTicks(settings.duration);
    this.seed = settings.seed ?? Math.floor(Math.random() * 2 ** 31);
    this.concluded = new Promise((resolve) => (this.conclude = resolve));
    this.frame = new Frame(this);
    try {
      setProperties?.(this);
      this.frame = plan.scope.open(this.frame);
    } catch (error) {
      this.crash(error);
    }
  }

  get hasStarted(): boolean {
    return this.root !== undefined;
  }

  get canBeWoken(): boolean {
    return this.clock.hasTimers || this.keptAlive > 0;
  }

  start(output: Pick<Observer<unknown>, 'next'>): void {
    if (this.outcome !== undefined) return;
    const root = new Sink(
      this.trampoline,
      {
        next: (value) => output.next(value),
        error: (error) => this.crash(error),
        complete: () => this.end('completed'),
      },
      {},
    );
    this.root = root;
    this.clock.start();
    this.deliver(() => {
      const workflow = this.plan.output.instantiate(this.frame);
      this.wasAssembled = true;
      this.trampoline.schedule(() => (root.attach(workflow), false));
    });
  }

  /** Lets something from outside in. */
  deliver(action: Action): void {
    if (!this.isClosing) this.trampoline.turn(action, this.settings.time !== 'manual');
  }

  end(outcome: Outcome): void {
    this.outcome ??= outcome;
    this.isHurried ||= outcome === 'stopped' || outcome === 'failed';
    this.trampoline.turn(() => undefined);
  }

  crash(error: unknown): void {
    if (this.failure === undefined) {
      const node = Object(error) === error ? this.culprits.get(error as object) : undefined;
      const explained = isStackOverflow(error) ? tooDeep() : error;
      this.failure = { problem: problemAt((node ?? this.plan).place, explained), cause: error, node };
    }
    this.outcome = 'failed';
    this.end('failed');
  }

  /** `crash`, for a fault of the program around the run, which is too late once that has been told the outcome. */
  readonly fault = (error: unknown): void => (this.isAnnounced ? undefined : this.crash(error));

  turnEnded(): void {
    // The clock may fire thousands of timers in a row, and no program's code can follow until it is done.
    if (this.chores.length > 0 && !this.clock.isFiring) this.doChores();
    if (this.isClosing) return;
    if (this.outcome === undefined) {
      if (!this.hasStarted) return;
      if (this.trampoline.isBusy || this.canBeWoken) {
        return this.clock.wind(this.holdingTime > 0);
      }
      this.outcome = 'idle';
    }
    void this.close();
  }

  checkLoop(generation: number): void {
    this.loops.check(generation);
  }

  checkBarrenLoop(producer: Producer | undefined): void {
    this.loops.checkBarren(producer);
  }

  beforeYield(chore: Action): void {
    this.chores.push(chore);
    if (this.hasChoresDue) return;
    this.hasChoresDue = true;
    queueMicrotask(() => {
      this.hasChoresDue = false;
      this.doChores();
    });
  }

  blame(error: unknown, node: PlanNode): void {
    if (Object(error) === error && !this.culprits.has(error as object)) this.culprits.set(error as object, node);
  }

  nodeRun(node: PlanNode): NodeRun {
    return (this.sharedValues.get(node) as NodeRun | undefined) ?? this.addNodeRun(node);
  }

  shared<Value>(key: object, create: (execution: Execution) => Value): Value {
    if (!this.sharedValues.has(key)) this.sharedValues.set(key, create(this));
    return this.sharedValues.get(key) as Value;
  }

  onEnd(cleanup: () => Promise<void> | void): () => void {
    this.cleanups.add(cleanup);
    return () => void this.cleanups.delete(cleanup);
  }

  keepAlive({ holdsTime = false } = {}): () => void {
    let held = true;
    this.keptAlive += 1;
    this.holdingTime += Number(holdsTime);
    return () => {
      if (!held) return;
      held = false;
      this.keptAlive -= 1;
      this.holdingTime -= Number(holdsTime);
      // A source outside any turn may be halfway through completing, which must not be taken for idling.
      queueMicrotask(() => this.trampoline.turn(() => undefined));
    };
  }

  private doChores(): void {
    for (const chore of this.chores.splice(0)) chore();
  }

  private addNodeRun(node: PlanNode): NodeRun {
    const run = new NodeRun(this, node);
    this.sharedValues.set(node, run);
    return run;
  }

  private async close(): Promise<void> {
    this.isClosing = true;
    this.clock.stop();
    this.trampoline.turn(() => this.root?.unsubscribe());
    this.trampoline.stop();
    // Last opened, first closed; a cleanup may add another.
    while (this.cleanups.size > 0) {
      for (const cleanup of [...this.cleanups].reverse()) {
        if (this.cleanups.delete(cleanup)) await cleanup();
      }
    }
    await undefined;
    this.conclude({ outcome: this.outcome!, failure: this.failure });
  }
}
