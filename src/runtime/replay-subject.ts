import type { Observable, TeardownLogic } from 'rxjs';
import { Queue } from '../support/queue.js';
import type { Clock } from './clock.js';
import { flow } from './flow.js';
import { Sink } from './sink.js';
import { sendEnding, SubjectBase, type Ending } from './subjects.js';
import type { Trampoline } from './trampoline.js';

/** One listener's backlog. A value sent while it is still handling another waits, so it sees them in order. */
class Mailbox<Value> {
  readonly values = new Queue<Value>();
  ending: Ending | undefined = undefined;
  private busy = false;
  /** The generation of the latest value that came while it was busy. */
  private fedBack = 0;

  constructor(
    private readonly out: Sink<Value>,
    private readonly scheduler: Trampoline | undefined,
  ) {}

  deliver(): void {
    const { trampoline } = this.out;
    if (this.busy) return void (this.fedBack = trampoline.nextGeneration());
    if (this.values.length === 0 && this.ending === undefined) return;
    this.busy = true;
    this.fedBack = 0;
    if (this.scheduler === undefined) this.deliverAll();
    else this.scheduler.schedule(() => this.deliverOne());
  }

  private deliverAll(): void {
    const { trampoline } = this.out;
    const { generation } = trampoline;
    while (this.deliverOne()) {
      // What was held may yet feed a value back, which must wait its turn.
      if (this.values.length > 0 ? trampoline.interrupts() : trampoline.unwinding) {
        trampoline.afterwards(() => this.deliverAll());
        break;
      }
    }
    if (this.fedBack > 0) trampoline.generation = generation;
  }

  private deliverOne(): boolean {
    if (this.values.length > 0) {
      if (this.fedBack > 0) this.out.trampoline.generation = this.fedBack;
      this.out.next(this.values.shift());
      return true;
    }
    if (this.ending === undefined) this.busy = false;
    else sendEnding(this.ending, this.out);
    return false;
  }
}

/** How long a replay subject remembers. Rx.NET delivers such a subject's values through the trampoline. */
export interface ReplayWindow {
  readonly ticks: number;
  readonly clock: Clock;
  readonly trampoline: Trampoline;
}

export class ReplaySubject<Value = unknown> extends SubjectBase<Value, Mailbox<Value>> {
  private readonly values = new Queue<Value>();
  private readonly times = new Queue<number>();

  constructor(
    private readonly size: number,
    private readonly window?: ReplayWindow,
  ) {
    super();
  }

  next(value: Value): void {
    this.checkAlive();
    if (this.ending !== undefined) return;
    this.values.push(value);
    this.times.push(this.window?.clock.elapsedTicks ?? 0);
    this.forgetOld();
    const { listeners } = this;
    for (const mailbox of listeners) mailbox.values.push(value);
    for (const mailbox of listeners) mailbox.deliver();
  }

  protected feed(out: Sink<Value>): TeardownLogic {
    this.checkAlive();
    this.forgetOld();
    const mailbox = new Mailbox(out, this.window?.trampoline);
    for (const value of this.values) mailbox.values.push(value);
    mailbox.ending = this.ending;
    const leave = this.ending === undefined ? this.enlist(mailbox) : undefined;
    mailbox.deliver();
    return leave;
  }

  protected ended(listeners: readonly Mailbox<Value>[], ending: Ending): void {
    for (const mailbox of listeners) mailbox.ending = ending;
    for (const mailbox of listeners) mailbox.deliver();
  }

  private forgetOld(): void {
    const oldest = this.window === undefined ? 0 : this.window.clock.elapsedTicks - this.window.ticks;
    while (this.values.length > this.size || (this.values.length > 0 && this.times.peek() < oldest)) {
      this.values.shift();
      this.times.shift();
    }
  }
}

/** One subscription to `source` while anyone listens; a newcomer first gets the latest value. */
export function shareLatest<Value>(source: Observable<Value>): Observable<Value> {
  const subject = new ReplaySubject<Value>(1);
  let listeners = 0;
  let connection: Sink<Value> | undefined;
  return flow((out) => {
    subject.subscribe(out);
    if (++listeners === 1) {
      connection = new Sink(out.trampoline, subject, {});
      connection.attach(source);
    }
    return () => (--listeners === 0 ? connection?.unsubscribe() : undefined);
  });
}
