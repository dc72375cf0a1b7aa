import type { Observable } from 'rxjs';
import { flow, sendEnding, Sink, Subject, type Ending } from '../index.js';
import { Queue } from '../../support/queue.js';
import { ShohinError } from '../../support/errors.js';

type Sequence = Observable<unknown>;

/** Keeps the source of windows or groups subscribed while anyone listens to one of them, or to the sequence of them. */
export class SharedUpstream {
  readonly sink: Sink;
  private listeners = 1;

  constructor(out: Sink) {
    this.sink = new Sink(out.trampoline, out, {});
  }

  readonly release = (): void => {
    if (--this.listeners === 0) this.sink.unsubscribe();
  };

  counted(window: Sequence): Sequence {
    return flow((out) => {
      this.listeners += 1;
      window.subscribe(out);
      return this.release;
    });
  }
}

/** The stretches of a sequence that are open, oldest first. They are given either as windows or as buffers. */
export interface Stretches {
  /** For the subscriptions and timers that feed it. */
  readonly upstream: Sink;
  readonly areBuffers: boolean;
  open(): void;
  add(value: unknown): void;
  closeOldest(): void;
  /**
   * Closes the only one, and opens the next. An element that is fed back meanwhile misses both windows. With buffers,
   * `fedBackGoesTo` says where Rx.NET puts it.
   */
  turnOver(fedBackGoesTo: 'old' | 'new'): void;
  end(ending: Ending): void;
}

/** Decides when stretches open and close. */
export type Cutter = (stretches: Stretches) => void;

function closedTwice(): never {
  throw new ShohinError(
    'bad-input',
    'an element came back in while a window or buffer was closing, as fails in Bonsai too',
    {
      hint: 'put a Delay on the way back',
    },
  );
}

export function windows(cut: Cutter): Sequence {
  return flow((out) => {
    const shared = new SharedUpstream(out);
    const open = new Queue<Subject>();
    const openOne = (): void => {
      const window = new Subject();
      open.push(window);
      out.next(shared.counted(window));
    };
    const replace = (): void => (open.shift(), openOne());
    cut({
      upstream: shared.sink,
      areBuffers: false,
      open: openOne,
      turnOver: () => (open.peek().complete(), out.trampoline.afterwards(replace)),
      add: (value) => {
        if (open.length === 1) open.peek().next(value);
        else for (const window of [...open]) window.next(value);
      },
      closeOldest: () => (open.length > 0 ? open.shift() : closedTwice()).complete(),
      end: (ending) => {
        while (open.length > 0) sendEnding(ending, open.shift());
        sendEnding(ending, out);
      },
    });
    return shared.release;
  });
}

export function buffers(cut: Cutter, { keepsEmpty }: { keepsEmpty: boolean }): Sequence {
  return flow((out) => {
    const open: unknown[][] = [];
    const send = (buffer: unknown[]): void => {
      if (keepsEmpty || buffer.length > 0) out.next(buffer);
    };
    cut({
      upstream: out,
      areBuffers: true,
      open: () => open.push([]),
      turnOver: (fedBackGoesTo) => {
        const [full] = open;
        if (fedBackGoesTo === 'new') open[0] = [];
        send(full);
        if (fedBackGoesTo === 'old') out.trampoline.afterwards(() => (open[0] = []));
      },
      add: (value) => {
        for (const buffer of open) buffer.push(value);
      },
      closeOldest: () => send(open.shift() ?? closedTwice()),
      end: (ending) => {
        while (ending === 'completed' && open.length > 0) send(open.shift()!);
        sendEnding(ending, out);
      },
    });
  });
}

/**
 * A window for each element of `openings`, which lasts until its `closing` first emits or completes. With `shares`,
 * `closing` may listen to the source too.
 */
export function openedWindows(
  source: Sequence,
  openings: Sequence,
  closing: (opening: unknown, source: Sequence) => Sequence,
  { shares = false } = {},
): Sequence {
  return flow((out) => {
    const shared = new SharedUpstream(out);
    const hub = shares ? new Subject() : undefined;
    const open = new Set<Subject>();
    const error = (cause: unknown): void => {
      for (const window of [...open]) window.error(cause);
      out.error(cause);
    };
    const openWindow = (opening: unknown): void => {
      const window = new Subject();
      const close = (): void => {
        if (open.delete(window)) window.complete();
        closer.unsubscribe();
      };
      open.add(window);
      const closer = shared.sink.feeder({ next: close, complete: close, error });
      closer.attach(closing(opening, hub ?? source));
      out.next(shared.counted(window));
    };
    shared.sink.listen(openings, { next: openWindow, error, complete: () => out.complete() });
    const next = (value: unknown): void => {
      for (const window of [...open]) window.next(value);
    };
    shared.sink.listen(hub ?? source, { next, error, complete: () => undefined });
    if (hub !== undefined) {
      shared.sink.listen(source, {
        next: (value) => hub.next(value),
        error: (cause) => hub.error(cause),
        complete: () => hub.complete(),
      });
    }
    return shared.release;
  });
}
