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
    feed(stretches, boundaries, () => {
      stretches.closeOldest();
      stretches.open();
    });
  };
}

export function byCount(source: Sequence, count: number, skip: number): Cutter {
  return (stretches) => {
    let seen = 0;
    stretches.open();
    feed(stretches, source, (value) => {
      stretches.add(value);
      const position = ++seen;
      if (position >= count && (position - count) % skip === 0) stretches.closeOldest();
      if (position % skip === 0) stretches.open();
    });
  };
}

/** `span` and `shift` are in ticks. */
export function byTime(source: Sequence, span: number, shift: number, clock: Clock): Cutter {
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
      if (closes) stretches.closeOldest();
      if (opens) stretches.open();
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
        stretches.closeOldest();
        stretches.open();
        awaitClosing();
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
