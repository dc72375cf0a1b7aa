import { CORE } from '../../src/harp/core-registers.js';
import { WRITE } from '../../src/harp/enums.js';
import type { HarpMessage } from '../../src/harp/message.js';
import { TICKS_PER_MILLISECOND, type Cancel, type OperatorContext } from '../../src/runtime/index.js';

export const TICKS_PER_SECOND = 1000 * TICKS_PER_MILLISECOND;

export interface Playback {
  next(): HarpMessage | undefined;
  /** How many times faster than recorded. With null, nothing waits. */
  rate(): number | null;
  send(message: HarpMessage): void;
  fail(error: unknown): void;
  end(): void;
}

/** Sends each message when its timestamp is due, counting from the first, and again from any setting of the clock. */
export function play({ clock, trampoline }: OperatorContext, playback: Playback): Cancel {
  let origin: { seconds: number; ticks: number } | undefined;
  let isStopped = false;

  const dueTicks = (message: HarpMessage): number => {
    const rate = playback.rate();
    if (rate === null || !(rate > 0) || !message.IsTimestamped) return 0;
    const seconds = message.seconds();
    if (origin === undefined || (message.Address === CORE.TimestampSeconds && message.MessageType === WRITE)) {
      origin = { seconds, ticks: clock.elapsedTicks };
    }
    return origin.ticks + Math.round(((seconds - origin.seconds) * TICKS_PER_SECOND) / rate);
  };

  let waiting: HarpMessage | undefined;
  const sendWhatIsDue = (): void => {
    while (!isStopped) {
      const message = waiting ?? playback.next();
      if (message === undefined) return playback.end();
      const due = waiting === undefined ? dueTicks(message) : 0;
      waiting = due > 0 && due > clock.elapsedTicks ? message : undefined;
      if (waiting !== undefined) return void (cancel = clock.at(due, proceed));
      playback.send(message);
      if (trampoline.interrupts()) return trampoline.afterwards(proceed);
    }
  };
  const proceed = (): void => {
    try {
      sendWhatIsDue();
    } catch (error) {
      playback.fail(error);
    }
  };

  // Bonsai reads on a thread of its own, so the rest of the workflow is listening before the first message.
  let cancel = clock.at(clock.elapsedTicks, proceed);
  return () => {
    isStopped = true;
    cancel();
  };
}
