import type { Observable } from 'rxjs';
import { flow, type Sink } from '../index.js';
import { Queue } from '../../support/queue.js';

type Sequence<Value = unknown> = Observable<Value>;

export function mergeMap<Input>(source: Sequence<Input>, project: (value: Input) => Sequence): Sequence {
  return flow((out) => {
    let running = 1;
    const complete = (): void => (--running === 0 ? out.complete() : undefined);
    const inner = { complete };
    const next = (value: Input): void => {
      const sequence = project(value);
      running += 1;
      out.listen(sequence, inner);
    };
    out.listen(source, { next, complete });
  });
}

/** Every item of each element, in a plain loop that does not use the trampoline. */
export function flattenItems(source: Sequence, itemsOf: (value: unknown) => Iterable<unknown>): Sequence {
  return flow((out) => {
    const send = (items: Iterator<unknown>): void => {
      try {
        for (let item = items.next(); item.done !== true && !out.closed; item = items.next()) {
          out.next(item.value);
          if (out.trampoline.interrupts()) return out.trampoline.afterwards(() => send(items));
        }
      } catch (error) {
        out.error(error);
      }
    };
    out.listen(source, { next: (value) => send(itemsOf(value)[Symbol.iterator]()) });
  });
}

export function switchMap<Input>(source: Sequence<Input>, project: (value: Input) => Sequence): Sequence {
  return flow((out) => {
    let current: Sink | undefined;
    let isLast = false;
    const inner = {
      complete: (): void => {
        current = undefined;
        if (isLast) out.complete();
      },
    };
    out.listen(source, {
      next: (value) => {
        const sequence = project(value);
        current?.unsubscribe();
        current = out.feeder(inner);
        current.attach(sequence);
      },
      complete: () => {
        isLast = true;
        if (current === undefined) out.complete();
      },
    });
  });
}

/**
 * Calls `step` once for each request, in a loop rather than from inside the call before, so that a million sequences
 * that end at once take no stack.
 */
export function serially(out: Sink, step: () => void): () => void {
  const { trampoline } = out;
  let requests = 0;
  let generation = 0;
  const loop = (): void => {
    const outer = trampoline.generation;
    try {
      do {
        trampoline.generation = generation;
        step();
        if (requests > 1) generation = trampoline.nextGeneration();
        if (trampoline.interrupts()) return trampoline.afterwards(resume);
      } while (--requests > 0);
    } catch (error) {
      out.error(error);
    } finally {
      trampoline.generation = outer;
    }
  };
  const resume = (): void => (--requests > 0 ? loop() : undefined);
  return () => {
    if (++requests > 1) return;
    generation = trampoline.generation;
    loop();
  };
}

export function concatMap<Input>(source: Sequence<Input>, project: (value: Input) => Sequence): Sequence {
  return flow((out) => {
    const { trampoline } = out;
    const waiting = new Queue<{ sequence: Sequence; generation: number }>();
    let current: Sink | undefined;
    let finish: (() => void) | undefined;
    let failed = false;
    const inner = {
      complete: (): void => {
        current!.unsubscribe();
        current = undefined;
        proceed();
      },
    };
    const proceed = serially(out, () => {
      if (current !== undefined || out.closed) return;
      if (failed || waiting.length === 0) return finish?.();
      const { sequence, generation } = waiting.shift();
      trampoline.generation = generation;
      current = out.feeder(inner);
      current.attach(sequence);
    });
    out.listen(source, {
      next: (value) => (waiting.push({ sequence: project(value), generation: trampoline.nextGeneration() }), proceed()),
      // Rx.NET lets the running sequence finish before it gives the outer one's error.
      error: (error) => ((failed = true), (finish = () => out.error(error)), proceed()),
      complete: () => ((finish = () => out.complete()), proceed()),
    });
  });
}

const MOST_BARREN_ROUNDS = 200_000;

export interface Succession {
  /** How many sequences there are. */
  readonly count: number;
  readonly sourceAt: (index: number) => Sequence;
  /** Which kind of ending leads to the next one. The other kind ends the whole. */
  readonly after: 'completion' | 'error' | 'either';
}

/** Sequences one after another: the common form of Concat, Repeat, Catch, Retry and OnErrorResumeNext. */
export function inSuccession({ count, sourceAt, after }: Succession): Sequence {
  return flow((out) => {
    const { trampoline } = out;
    const { generation } = trampoline;
    let index = 0;
    let barrenRounds = 0;
    let current: Sink | undefined;
    let lastError: [unknown] | undefined;
    const proceed = serially(out, () => {
      // Rx.NET would repeat for ever here, with nobody listening.
      if (out.closed || (count === Infinity && index > 0 && out.isAbandoned)) return;
      // With a count, it is no endless loop however long it is.
      if (count !== Infinity) trampoline.generation = generation;
      else if (++barrenRounds % MOST_BARREN_ROUNDS === 0 && trampoline.generation >= MOST_BARREN_ROUNDS / 2) {
        trampoline.host.checkBarrenLoop(out.producer);
      }
      if (index < count) (current = out.feeder(handlers)).attach(sourceAt(index++));
      else if (lastError !== undefined && after === 'error') out.error(lastError[0]);
      else out.complete();
    });
    // Each is released before the next starts, so that a file that it wrote is closed by then.
    const moveOn = (): void => (current!.unsubscribe(), proceed());
    const handlers = {
      next: (value: unknown): void => ((barrenRounds = 0), out.next(value)),
      complete: after === 'error' ? undefined : moveOn,
      error: after === 'completion' ? undefined : (error: unknown): void => ((lastError = [error]), moveOn()),
    };
    proceed();
  });
}

export function concat(sources: readonly Sequence[], after: Succession['after'] = 'completion'): Sequence {
  return inSuccession({ count: sources.length, sourceAt: (index) => sources[index], after });
}
