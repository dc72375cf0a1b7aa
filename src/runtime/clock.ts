import { DateTimeOffset, type TimeSpan } from '../dotnet/index.js';
import { Agenda, type Appointment } from './agenda.js';
import { TimeSlice } from './time-slice.js';
import type { Action, Trampoline } from './trampoline.js';

export const TICKS_PER_MILLISECOND = 10_000;
const UNIX_EPOCH_TICKS = 621_355_968_000_000_000n;
const VIRTUAL_START = Date.UTC(2020, 0, 1);
/** How late the system's timers may be. Those of Windows tick 64 times a second. */
const SLACK_MILLISECONDS = process.platform === 'win32' ? 20 : 3;
/** Less than a turn of the event loop can take. */
const SPIN_TICKS = 200;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export type Cancel = () => void;

/** A run's only source of time, real or virtual. */
export interface Clock {
  readonly isVirtual: boolean;
  /** Time since the run started, in ticks of 100 ns. */
  readonly elapsedTicks: number;
  now(): DateTimeOffset;
  /** Calls `action` when `elapsedTicks` reaches `ticks`. */
  at(ticks: number, action: () => void): Cancel;
  after(delay: TimeSpan, action: () => void): Cancel;
  /** Calls `action` after `delay` and then once a `period`, without drifting. */
  every(delay: TimeSpan, period: TimeSpan, action: () => void): Cancel;
}

/** A span in ticks; as in Rx.NET, a negative delay is none. */
export function delayTicks(span: TimeSpan): number {
  return Math.max(0, Number(span.ticks));
}

export abstract class RunClock implements Clock {
  abstract readonly isVirtual: boolean;
  abstract readonly elapsedTicks: number;
  /** No timer fires later than this. */
  limit = Infinity;
  isFiring = false;
  protected readonly agenda = new Agenda();
  protected readonly slice = new TimeSlice();
  protected stopped = false;
  protected startMilliseconds = VIRTUAL_START;

  constructor(
    protected readonly trampoline: Trampoline,
    protected readonly reachedLimit: Action,
  ) {}

  get hasTimers(): boolean {
    return this.agenda.first !== undefined;
  }

  /** Makes sure that the clock will wake for whatever is due next. `isWaiting`: for work outside the run. */
  abstract wind(isWaiting: boolean): void;
  abstract start(): void;

  stop(): void {
    this.stopped = true;
    this.agenda.clear();
    this.wind(false);
  }

  now(): DateTimeOffset {
    const start = UNIX_EPOCH_TICKS + BigInt(this.startMilliseconds) * BigInt(TICKS_PER_MILLISECOND);
    return DateTimeOffset.fromUtcTicks(start + BigInt(this.elapsedTicks));
  }

  at(ticks: number, action: Action): Cancel {
    if (this.stopped) return () => undefined;
    const appointment = this.agenda.add(Math.round(ticks), action);
    this.noteChange();
    return () => {
      this.agenda.remove(appointment);
      this.noteChange();
    };
  }

  after(delay: TimeSpan, action: Action): Cancel {
    return this.at(this.elapsedTicks + delayTicks(delay), action);
  }

  every(delay: TimeSpan, period: TimeSpan, action: Action): Cancel {
    let due = this.elapsedTicks + delayTicks(delay);
    let cancelled = false;
    const setNext = (): void => {
      if (!cancelled) cancel = this.at((due += delayTicks(period)), tick);
    };
    const tick = (): void => {
      action();
      this.trampoline.afterwards(setNext);
    };
    let cancel = this.at(due, tick);
    return () => {
      cancelled = true;
      cancel();
    };
  }

  protected fire(appointment: Appointment, mayPause: boolean): void {
    this.agenda.remove(appointment);
    this.isFiring = true;
    this.trampoline.turn(appointment.action, mayPause);
    this.isFiring = false;
  }

  /** The end of a turn winds the clock; a source that calls in with no turn needs an empty one. */
  private noteChange(): void {
    if (!this.trampoline.isBusy) this.trampoline.turn(() => undefined);
  }
}

export class RealClock extends RunClock {
  readonly isVirtual = false;
  /** Whether it keeps the event loop turning when a timer is nearly due, instead of sleeping. */
  isPrecise = false;
  protected override startMilliseconds = Date.now();
  private origin = performance.now();
  private alarm: { readonly due: number; readonly cancel: Cancel } | undefined;
  private ringing = false;

  get elapsedTicks(): number {
    return Math.floor((performance.now() - this.origin) * TICKS_PER_MILLISECOND);
  }

  start(): void {
    this.startMilliseconds = Date.now();
    this.origin = performance.now();
  }

  wind(): void {
    const due = this.stopped ? Infinity : Math.min(this.nextDue, this.limit);
    if (this.ringing || due === this.alarm?.due) return;
    this.alarm?.cancel();
    this.alarm = undefined;
    if (due === Infinity) return;
    const wait = (due - this.elapsedTicks) / TICKS_PER_MILLISECOND - (this.isPrecise ? SLACK_MILLISECONDS : 0);
    if (wait <= 0) {
      const handle = setImmediate(() => this.ring());
      this.alarm = { due, cancel: () => clearImmediate(handle) };
    } else {
      const handle = setTimeout(() => this.ring(), Math.min(Math.ceil(wait), LONGEST_TIMEOUT));
      this.alarm = { due, cancel: () => clearTimeout(handle) };
    }
  }

  private get nextDue(): number {
    return this.trampoline.isHeld ? Infinity : (this.agenda.first?.due ?? Infinity);
  }

  private ring(): void {
    this.alarm = undefined;
    this.ringing = true;
    this.slice.restart();
    let now = this.elapsedTicks;
    while (this.isPrecise && now < this.nextDue && this.nextDue - now < SPIN_TICKS) now = this.elapsedTicks;
    while (this.nextDue <= Math.min(now, this.limit) && !this.slice.isOver()) this.fire(this.agenda.first!, true);
    this.ringing = false;
    if (now >= this.limit) this.reachedLimit();
    this.wind();
  }
}

/** Jumps to whatever is due next: by itself, or, when `isManual`, only as far as `step` says. */
export class VirtualClock extends RunClock {
  readonly isVirtual = true;
  elapsedTicks = 0;
  isManual = false;
  /** Whether time stands still for work outside the run. */
  isWaiting = false;
  private wake: NodeJS.Immediate | undefined;

  start(): void {
    this.elapsedTicks = 0;
  }

  wind(isWaiting: boolean): void {
    this.isWaiting = isWaiting;
    if (this.stopped) clearImmediate(this.wake);
    else if (!this.isManual && this.canJump) this.wake ??= setImmediate(() => this.runOn());
  }

  /** Fires the next timer that is due by `end`. If there is none, it moves to `end` and returns false. */
  step(end: number): boolean {
    const next = this.agenda.first;
    if (next === undefined || next.due > end) return ((this.elapsedTicks = end), false);
    this.jumpTo(next, false);
    return true;
  }

  private get canJump(): boolean {
    return this.hasTimers && !this.isWaiting && !this.trampoline.isBusy && !this.trampoline.isHeld;
  }

  private runOn(): void {
    this.slice.restart();
    while (this.canJump && !this.slice.isOver()) {
      const next = this.agenda.first!;
      if (next.due <= this.limit) {
        this.jumpTo(next, true);
      } else {
        this.elapsedTicks = this.limit;
        this.reachedLimit();
      }
    }
    this.wake = undefined;
    this.wind(this.isWaiting);
  }

  private jumpTo(appointment: Appointment, mayPause: boolean): void {
    this.elapsedTicks = Math.max(this.elapsedTicks, appointment.due);
    this.fire(appointment, mayPause);
  }
}
