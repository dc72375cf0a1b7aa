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

  constructor(
    private readonly out: Sink<Value>,
    private readonly trampoline: Trampoline | undefined,
  ) {}

  deliver(): void {
    if (this.busy || (this.values.length === 0 && this.ending === undefined)) return;
    this.busy = true;
    if (this.trampoline === undefined) while (this.deliverOne());
    else this.trampoline.schedule(() => this.deliverOne());
  }

  private deliverOne(): boolean {
    if (this.values.length > 0) {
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
