import { Queue } from '../support/queue.js';
import { TimeSlice } from './time-slice.js';

export type Action = () => void;
/** Returns true to go to the back of the queue and run again. */
export type Task = () => boolean;

export interface TrampolineHost {
  /** Something was thrown that no operator could turn into an error of its sequence. */
  crash(error: unknown): void;
  /** Control is about to go back to whoever called in from outside. */
  turnEnded(): void;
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
  /** The queue being emptied. */
  private queue: Queue<Task> | undefined;
  private held: Action[] = [];
  private inTurn = false;
  private mayPause = false;
  private pausing = false;
  private stopped = false;
  private readonly paused = new Map<NodeJS.Immediate, Action>();
  private readonly slice = new TimeSlice();

  constructor(readonly host: TrampolineHost) {}

  get isActive(): boolean {
    return this.queue !== undefined;
  }

  /** Whether work is under way, on the stack or waiting for the event loop. */
  get isBusy(): boolean {
    return this.inTurn || this.paused.size > 0;
  }

  /** The way in from outside. With `mayPause`, long work returns early and goes on from the event loop. */
  turn(action: Action, mayPause = false): void {
    if (this.inTurn) return this.afterwards(action);
    this.inTurn = true;
    this.mayPause = mayPause;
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
    else if (this.queue !== undefined) this.queue.push(task);
    else this.turn(() => this.drain(new Queue(), task));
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

  /** Drops what is queued, and lets paused work run to its end so that its subscriptions are released. */
  stop(): void {
    this.stopped = true;
    for (const [handle, resume] of this.paused) {
      clearImmediate(handle);
      this.paused.delete(handle);
      this.turn(resume);
    }
  }

  private drain(queue: Queue<Task>, first: Task | undefined, unfinished?: Action[]): void {
    let task = first;
    this.queue = queue;
    try {
      if (unfinished !== undefined) this.restore(unfinished);
      else if (task!() !== true) task = undefined;
      for (;;) {
        if (this.unwinding) this.replay();
        if (this.pausing) return this.holdDrain(queue, task);
        if (queue.length > 0) {
          if (task !== undefined) queue.push(task);
          task = queue.shift();
        }
        if (task === undefined || this.stopped) return;
        if (task() !== true) task = undefined;
        this.interrupts();
      }
    } finally {
      this.queue = undefined;
    }
  }

  private holdDrain(queue: Queue<Task>, task: Task | undefined): void {
    const unfinished = this.held;
    this.held = [() => this.drain(queue, task, unfinished)];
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
    const resume = (): void => this.restore(unfinished);
    const handle = setImmediate(() => {
      this.paused.delete(handle);
      this.turn(resume, true);
    });
    this.paused.set(handle, resume);
    this.pausing = false;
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
