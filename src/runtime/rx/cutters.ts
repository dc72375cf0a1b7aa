import type { Observable } from 'rxjs';
import type { Cancel, Clock, Sink } from '../index.js';
import { serially } from './flatten.js';
import type { Cutter, Stretches } from './windows.js';

type Sequence<Value = unknown> = Observable<Value>;

/** Subscribes `stretches` to `source`, whose end is theirs. */
function feed(stretches: Stretches, source: Sequence, next: (value: unknown) => void): void {
  stretches.upstream.listen(source, {
    next,
    error: (error) => stretches.end({ error }),
    complete: () => stretches.end('completed'),
  });
}

/** Each element of `boundaries` closes one stretch and opens the next. */
export function atBoundaries(source: Sequence, boundaries: Sequence): Cutter {
  return (stretches) => {
    stretches.open();
    feed(stretches, source, stretches.add);
    feed(stretches, boundaries, () => stretches.turnOver('new'));
  };
}

export function byCount(source: Sequence, count: number, skip: number): Cutter {
  return (stretches) => {
    const { trampoline } = stretches.upstream;
    let seen = 0;
    const exact = (value: unknown): void => {
      stretches.add(value);
      if (++seen % count === 0) stretches.turnOver('new');
    };
    const withGaps = (value: unknown): void => {
      const offset = seen;
      if (offset === 0) stretches.open();
      stretches.add(value);
      if (offset + 1 === count) stretches.closeOldest();
      trampoline.afterwards(() => (seen = (offset + 1) % skip));
    };
    // Rx.NET counts an element only once it has gone all its way, which shows if another is fed back meanwhile.
    const closeIfFull = (): void => {
      if (seen + 1 >= count && (seen + 1 - count) % skip === 0) stretches.closeOldest();
      trampoline.afterwards(openIfDue);
    };
    const openIfDue = (): void => (++seen % skip === 0 ? stretches.open() : undefined);
    const overlapping = (value: unknown): void => {
      stretches.add(value);
      trampoline.afterwards(closeIfFull);
    };
    const next = !stretches.areBuffers || skip < count ? overlapping : skip === count ? exact : withGaps;
    if (next !== withGaps) stretches.open();
    feed(stretches, source, next);
  };
}

/** `span` and `shift` are in ticks. With no `shift`, each follows the last. */
export function byTime(source: Sequence, span: number, givenShift: number | undefined, clock: Clock): Cutter {
  const shift = givenShift ?? span;
  return (stretches) => {
    const { upstream } = stretches;
    let nextClose = clock.elapsedTicks + span;
    let nextOpen = nextClose - span + shift;
    let cancel: Cancel | undefined;
    const setTimer = (): void => {
      if (!upstream.closed) cancel = clock.at(Math.min(nextClose, nextOpen), tick);
    };
    const tick = (): void => {
      const [closes, opens] = [nextClose <= nextOpen, nextOpen <= nextClose];
      if (closes) nextClose += shift;
      if (opens) nextOpen += shift;
      if (givenShift === undefined) stretches.turnOver('old');
      else if (closes) stretches.closeOldest();
      if (givenShift !== undefined && opens) upstream.trampoline.afterwards(stretches.open);
      upstream.trampoline.afterwards(setTimer);
    };
    stretches.open();
    setTimer();
    upstream.add(() => cancel?.());
    feed(stretches, source, stretches.add);
  };
}

/** One stretch at a time, each until a new subscription to `closing` first emits or completes. */
export function untilClosed(source: Observable<unknown>, closing: Observable<unknown>): Cutter {
  return (stretches) => {
    const { upstream } = stretches;
    const awaitClosing = serially(upstream, () => {
      if (upstream.closed) return;
      const close = (): void => {
        closer.unsubscribe();
        stretches.turnOver('new');
        upstream.trampoline.afterwards(awaitClosing);
      };
      const closer: Sink = upstream.feeder({
        next: close,
        complete: close,
        error: (error) => stretches.end({ error }),
      });
      closer.attach(closing);
    });
    stretches.open();
    feed(stretches, source, stretches.add);
    awaitClosing();
  };
}
