import type { Observable } from 'rxjs';
import { flow, type Cancel, type Clock, type Sink } from '../index.js';
import type { TimeSpan } from '../../dotnet/index.js';

/** The generation of what follows after `dueTime`: with none, it may be the next way round a loop. */
export function generationAfter(dueTime: TimeSpan, { trampoline }: Pick<Sink, 'trampoline'>, clock: Clock): number {
  return dueTime.ticks <= 0 && clock.isVirtual ? trampoline.nextGeneration() : 0;
}

/** `clock.after`, for work that the work in hand gives rise to. */
export function followUp(out: Pick<Sink, 'trampoline'>, clock: Clock, dueTime: TimeSpan, action: () => void): Cancel {
  const generation = generationAfter(dueTime, out, clock);
  return clock.after(dueTime, generation === 0 ? action : () => ((out.trampoline.generation = generation), action()));
}

export function timer(clock: Clock, dueTime: TimeSpan): Observable<number> {
  return flow((out) =>
    followUp(out, clock, dueTime, () => {
      out.next(0);
      out.complete();
    }),
  );
}

export function periodicTimer(clock: Clock, dueTime: TimeSpan, period: TimeSpan): Observable<number> {
  return flow((out) => {
    let count = 0;
    return clock.every(dueTime, period, () => out.next(count++));
  });
}
