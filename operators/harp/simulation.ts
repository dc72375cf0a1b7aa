import { Board } from '../../src/harp/board.js';
import { CORE } from '../../src/harp/core-registers.js';
import type { DeviceModel } from '../../src/harp/device-model.js';
import { WRITE } from '../../src/harp/enums.js';
import type { HarpMessage } from '../../src/harp/message.js';
import { flow, TICKS_PER_MILLISECOND, type Cancel, type OperatorContext } from '../../src/runtime/index.js';
import { Queue } from '../../src/support/queue.js';
import { TICKS_PER_SECOND } from './playing.js';
import type { Sequence } from './sequences.js';
import { Session, type DeviceSettings } from './session.js';

/** Answers take no time, but a workflow that polls, sending a command for each answer, must not stop the clock. */
const MOST_INSTANT_ROUNDS = 16;

/** The simulated device of one node in one run: a board, on the run's clock. */
export class Simulator {
  readonly board: Board;
  /** Each Write that it has been sent, and when. */
  readonly written: { readonly ticks: number; readonly command: HarpMessage }[] = [];
  private sessions: readonly Session[] = [];
  private readonly outgoing = new Queue<HarpMessage>();
  private replies: HarpMessage[] = [];
  private cancelReplies: Cancel | undefined;
  private cancelHeartbeat: Cancel | undefined;
  private rounds = 0;
  private isSending = false;
  private awaitsYield = false;

  private constructor(
    readonly context: OperatorContext,
    model: DeviceModel,
  ) {
    this.board = new Board(model, () => context.clock.elapsedTicks / TICKS_PER_SECOND);
  }

  static of(node: OperatorContext, model: DeviceModel): Simulator {
    return node.shared(node, () => new Simulator(node, model));
  }

  get isConnected(): boolean {
    return this.sessions.length > 0;
  }

  messages(settings: DeviceSettings): Sequence {
    return flow((out) => {
      const session = new Session(settings, out, (command) => this.receive(command));
      this.sessions = [...this.sessions, session];
      out.add(() => this.disconnect(session));
      session.begin();
    });
  }

  /** Sends a message now, after any replies that are still on their way. */
  send(message: HarpMessage | undefined): void {
    if (this.replies.length > 0) for (const reply of this.replies.splice(0)) this.outgoing.push(reply);
    if (message !== undefined) this.outgoing.push(message);
    if (!this.isSending) this.drain();
  }

  /** To be called when the board's clock or mode has changed. */
  scheduleHeartbeat(): void {
    const { board, context } = this;
    this.cancelHeartbeat?.();
    if (!board.hasHeartbeat) return;
    const wait = Math.round((1 - (board.seconds % 1)) * TICKS_PER_SECOND);
    // The clock's seconds are a Double, so a whole second may be missed by a few ticks either way.
    const due = context.clock.elapsedTicks + (wait < 10 ? wait + TICKS_PER_SECOND : wait);
    const beat = (at: number): void => {
      this.cancelHeartbeat = context.clock.at(at, () => {
        beat(at + TICKS_PER_SECOND);
        this.send(board.heartbeat());
      });
    };
    beat(due);
  }

  private receive(command: HarpMessage): void {
    const { clock } = this.context;
    const { MessageType, Address } = command;
    if (MessageType === WRITE) this.written.push({ ticks: clock.elapsedTicks, command });
    this.replies.push(...this.board.answer(command));
    if (MessageType === WRITE && (Address === CORE.OperationControl || Address === CORE.TimestampSeconds)) {
      this.scheduleHeartbeat();
    }
    if (this.cancelReplies === undefined) this.scheduleReplies();
  }

  /** A reply never arrives inside the call that sent its command, as a real one could not. */
  private scheduleReplies(): void {
    const { context } = this;
    const { clock, trampoline } = context;
    this.rounds = this.isSending ? this.rounds + 1 : 0;
    const delay = this.rounds > MOST_INSTANT_ROUNDS ? TICKS_PER_MILLISECOND : 0;
    this.cancelReplies = clock.at(clock.elapsedTicks + delay, () => this.sendReplies());
    if (this.awaitsYield) return;
    // A test's clock stands still after a push, and the test expects the replies all the same.
    this.awaitsYield = true;
    context.beforeYield(() => {
      this.awaitsYield = false;
      const areDue = this.cancelReplies !== undefined && this.rounds <= MOST_INSTANT_ROUNDS;
      if (areDue && !trampoline.isBusy) context.deliver(() => this.sendReplies());
    });
  }

  private sendReplies(): void {
    this.cancelReplies?.();
    this.cancelReplies = undefined;
    this.send(undefined);
  }

  private drain(): void {
    const { outgoing } = this;
    const { trampoline } = this.context;
    this.isSending = true;
    while (outgoing.length > 0) {
      const message = outgoing.shift()!;
      for (const session of this.sessions) session.receive(message);
      if (trampoline.unwinding) return trampoline.afterwards(() => this.drain());
    }
    this.isSending = false;
  }

  private disconnect(session: Session): void {
    this.sessions = this.sessions.filter((other) => other !== session);
    if (this.isConnected) return;
    session.end();
    // The port is closed, so what was on its way is lost.
    this.cancelReplies?.();
    this.cancelReplies = undefined;
    this.replies = [];
    while (this.outgoing.length > 0) this.outgoing.shift();
  }
}
