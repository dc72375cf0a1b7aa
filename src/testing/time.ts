import { ShohinError } from '../support/errors.js';
import { fromJavaScript, TICKS, TimeSpan, Types } from '../dotnet/index.js';

/** Text such as `'2.1s'`, `'500ms'` or `'1h30m'`, a number of milliseconds, or a TimeSpan. */
export type Duration = string | number | TimeSpan;

export function ticksOf(duration: Duration): number {
  const span = Number.isFinite(duration)
    ? TimeSpan.fromMilliseconds(duration as number)
    : fromJavaScript(Types.TimeSpan, duration);
  if (span.ticks < 0) throw new ShohinError('bad-value', `time cannot go back by ${span.negate().toString()}`);
  return Number(span.ticks);
}

/** For a step that repeats, which must take some time. */
export function periodTicksOf(duration: Duration): number {
  const ticks = ticksOf(duration);
  if (ticks === 0) throw new ShohinError('bad-value', 'a frame or period must be longer than zero');
  return ticks;
}

export const millisecondsOf = (ticks: number): number => ticks / TICKS.millisecond;
