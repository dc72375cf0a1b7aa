import { Queue } from '../support/queue.js';
import type { Producer } from './sink.js';
import { TimeSlice } from './time-slice.js';

export type Action = () => void;
/** Returns true to go to the back of the queue and run again. */
export type Task = () => boolean;

export interface TrampolineHost {
  /** Something was thrown that no operator could turn into an error of its sequence. */
  crash(error: unknown): void;
  /** Control is about to go back to whoever called in from outside. */
  turnEnded(): void;
  /** Told when work is `LOOPS_FROM` generations old, or more. It throws if that is a loop without end. */
  checkLoop(generation: number): void;
  /** Told of a Repeat that has gone round very often and given nothing. */
  checkBarrenLoop(producer: Producer | undefined): void;
}

export const LOOPS_FROM = 8;

interface Job {
  readonly task: Task;
  readonly generation: number;
}

interface Pause {
  readonly resume: Action;
  handle: NodeJS.Immediate | undefined;
}

/**
 * Rx.NET's current-thread scheduler, which decides the order of synchronous sources: the outermost subscription
 * starts a queue, and empties it before it returns.
 *
 * It can also leave the stack in the middle of its work, to let the event loop turn or to keep a very long chain from
 * overflowing. While it is `unwinding`, whatever the callers still on the stack go on to send is held, and is later
 * replayed in the order that it would have had.
 */
export class Trampoline {
  unwinding = false;
  /**
   * How long the chain of causes is behind the work in hand, at this moment of the clock. A long source does not add to
   * it, but each way round a loop does.
   */
  generation = 0;
  /** The queue being emptied. */
  private queue: Queue<Job> | undefined;
  private held: Action[] = [];
  private inTurn = false;
  private mayPause = false;
  private pausing = false;
  private stopped = false;
  private holds = 0;
  private readonly paused = new Set<Pause>();
  private readonly slice = new TimeSlice();

  constructor(readonly host: TrampolineHost) {}

  get isActive(): boolean {
    return this.queue !== undefined;
  }

  /** Whether work is under way, on the stack or waiting for the event loop. */
  get isBusy(): boolean {
    return this.inTurn || this.paused.size > 0;
  }

  /** Whether long work and timers are to wait for a slow consumer. */
  get isHeld(): boolean {
    return this.holds > 0;
  }

  /** The way in from outside. With `mayPause`, long work returns early and goes on from the event loop. */
  turn(action: Action, mayPause = false): void {
    if (this.inTurn) return this.afterwards(action);
    this.inTurn = true;
    this.mayPause = mayPause;
    this.generation = 0;
    this.slice.restart();
    try {
      action();
      if (this.unwinding) this.replay();
      if (this.pausing) this.resumeLater();
    } catch (error) {
      this.takeHeld();
      this.pausing = false;
      this.host.crash(error);
    }
    this.inTurn = false;
    this.host.turnEnded();
  }

  /** Queues a task; if no queue is being emptied, starts one and empties it now. */
  schedule(task: Task): void {
    if (this.unwinding) this.held.push(() => this.schedule(task));
    else if (this.queue !== undefined) this.queue.push({ task, generation: this.nextGeneration() });
    else this.turn(() => this.drain(new Queue(), { task, generation: this.nextGeneration() }));
  }

  /** The generation of work that the work in hand gives rise to. It throws if that is a loop without end. */
  nextGeneration(after: number = this.generation): number {
    if (after + 1 >= LOOPS_FROM) this.host.checkLoop(after + 1);
    return after + 1;
  }

  /** Makes long work and timers wait until the result is called, so that what they give does not pile up. */
  hold(): () => void {
    let isHeld = true;
    this.holds += 1;
    this.slice.expire();
    return () => {
      if (!isHeld) return;
      isHeld = false;
      if (--this.holds > 0) return;
      for (const pause of this.paused) this.wake(pause);
      this.turn(() => undefined);
    };
  }

  /** Runs `action` once all that has been sent so far has arrived, which is nearly always at once. */
  afterwards(action: Action): void {
    if (this.unwinding) this.held.push(action);
    else action();
  }

  /** Runs `action` next, from a shallow stack. */
  detour(action: Action): void {
    if (!this.inTurn) return this.turn(action);
    this.held.push(action);
    this.unwinding = true;
  }

  /** For a loop that does not use the queue: whether it must return now, leaving the rest to `afterwards`. */
  interrupts(): boolean {
    if (this.mayPause && this.inTurn && this.slice.isOver()) this.pausing = this.unwinding = true;
    return this.unwinding;
  }

  /** Whether the task in hand, which has that generation, would be the next to run. It may then go on without returning. */
  runsAgain(generation: number): boolean {
    this.generation = generation;
    return this.queue!.length === 0 && !this.stopped && !this.interrupts();
  }

  /** Drops what is queued, and lets paused work run to its end so that its subscriptions are released. */
  stop(): void {
    this.stopped = true;
    for (const pause of this.paused) {
      clearImmediate(pause.handle);
      this.paused.delete(pause);
      this.turn(pause.resume);
    }
  }

  private drain(queue: Queue<Job>, first: Job | undefined, unfinished?: Action[]): void {
    const { generation } = this;
    let job = first;
    this.queue = queue;
    try {
      if (unfinished !== undefined) this.restore(unfinished);
      else if (!this.perform(job!)) job = undefined;
      for (;;) {
        if (this.unwinding) this.replay();
        if (this.pausing) return this.holdDrain(queue, job);
        if (queue.length > 0) {
          if (job !== undefined) queue.push(job);
          job = queue.shift();
        }
        if (job === undefined || this.stopped) return;
        if (!this.perform(job)) job = undefined;
        this.interrupts();
      }
    } finally {
      this.queue = undefined;
      this.generation = generation;
    }
  }

  private perform({ task, generation }: Job): boolean {
    this.generation = generation;
    return task() === true;
  }

  private holdDrain(queue: Queue<Job>, job: Job | undefined): void {
    const unfinished = this.held;
    this.held = [() => this.drain(queue, job, unfinished)];
  }

  /** Depth first: what a replayed action holds goes before the actions that were already waiting. */
  private replay(): void {
    const waiting: Action[] = [];
    while (!this.pausing) {
      for (const action of this.takeHeld().reverse()) waiting.push(action);
      const next = waiting.pop();
      if (next === undefined) return;
      next();
    }
    this.held = this.held.concat(waiting.reverse());
  }

  private resumeLater(): void {
    const unfinished = this.takeHeld();
    const pause = { resume: (): void => this.restore(unfinished), handle: undefined };
    this.paused.add(pause);
    this.pausing = false;
    this.wake(pause);
  }

  private wake(pause: Pause): void {
    pause.handle ??= setImmediate(() => {
      pause.handle = undefined;
      if (this.isHeld) return;
      this.paused.delete(pause);
      this.turn(pause.resume, true);
    });
  }

  private takeHeld(): Action[] {
    const { held } = this;
    this.held = [];
    this.unwinding = false;
    return held;
  }

  private restore(unfinished: Action[]): void {
    this.held = unfinished;
    this.unwinding = true;
  }
}
