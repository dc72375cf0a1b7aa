import { setTimeout } from 'node:timers/promises';
import type { Run } from '../api/run.js';
import type { VirtualClock } from '../runtime/clock.js';
import { ShohinError } from '../support/errors.js';
import { refusal } from './refusal.js';

/** A loop of timers that take no time would hang the test, where no runner's timeout can reach it. */
const MOST_TIMERS_AT_ONE_TIME = 1_000_000;

/** Moves a run's manual clock, and sees that a failure of the run reaches the test. */
export class Driver {
  private readonly clock: VirtualClock;
  private hasReported = false;

  constructor(
    private readonly run: Run,
    private readonly allowsFailure: boolean,
  ) {
    this.clock = run.execution.clock as VirtualClock;
  }

  get ticks(): number {
    return this.clock.elapsedTicks;
  }

  /** Lets `action` into the run, and throws if the run has failed. */
  act(action: () => void): void {
    this.run.execution.deliver(action);
    this.throwFailure();
  }

  advanceTo(end: number): void {
    if (!this.runUntil(end)) throw stillWorking('await advanceAsync(…) in place of advance(…)');
  }

  async advanceToAsync(end: number): Promise<void> {
    do await this.settle();
    while (!this.runUntil(end));
  }

  async settle(): Promise<void> {
    while (this.clock.isWaiting) await setTimeout(0);
    this.throwFailure();
  }

  /** Before a test reads results: a failure that it has been told of does not keep it from looking at them. */
  checkReadable(): void {
    if (!this.hasReported) this.throwFailure();
    if (this.clock.isWaiting) throw stillWorking('await settle() first');
  }

  noteReported(): void {
    this.hasReported ||= this.run.error !== undefined;
  }

  /** False if it had to stop short, for work outside the run. */
  private runUntil(end: number): boolean {
    const { clock, run } = this;
    for (let fired = 0, time = this.ticks; !clock.isWaiting && run.error === undefined && clock.step(end); fired++) {
      if (this.ticks > time) [fired, time] = [0, this.ticks];
      if (fired > MOST_TIMERS_AT_ONE_TIME) run.execution.crash(endlessTimers());
    }
    this.throwFailure();
    return !clock.isWaiting;
  }

  private throwFailure(): void {
    const { error } = this.run;
    if (error === undefined || this.allowsFailure) return;
    this.hasReported = true;
    throw error;
  }
}

const stillWorking = (hint: string): Error =>
  refusal('still-working', 'the workflow is waiting for asynchronous work, and its clock with it', hint);

const endlessTimers = (): Error =>
  new ShohinError('limit', `time stands still: more than ${MOST_TIMERS_AT_ONE_TIME} timers fire at one moment`, {
    hint: 'a Repeat around a Timer or Delay needs a DueTime above zero',
  });
