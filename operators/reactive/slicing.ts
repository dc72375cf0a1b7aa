import { defineOperator, property, type Property } from '../../src/compiler/index.js';
import { empty, flow, ignoreElements } from '../../src/runtime/index.js';
import { Queue } from '../../src/support/queue.js';
import { nullableOf, Types } from '../../src/dotnet/index.js';
import { atLeast } from '../kit/require.js';
import { take } from '../../src/runtime/rx/take.js';

const count = (description: string): { Count: Property<number> } => ({ Count: property(Types.Int32, 1, description) });

export const Take = defineOperator({
  name: 'Take',
  summary: 'Passes the first elements of a sequence, then completes.',
  properties: count('How many elements to pass.'),
  inputs: 1,
  create: ([source], { Count }) => take(source, atLeast(0, 'Count', Count)),
});

export const Skip = defineOperator({
  name: 'Skip',
  summary: 'Drops the first elements of a sequence.',
  properties: count('How many elements to drop.'),
  inputs: 1,
  create: ([source], { Count }) => {
    atLeast(0, 'Count', Count);
    return flow((out) => {
      let remaining = Count;
      out.listen(source, { next: (value) => (remaining === 0 ? out.next(value) : remaining--) });
    });
  },
});

export const TakeLast = defineOperator({
  name: 'TakeLast',
  summary: 'Gives the last elements of a sequence, once it completes.',
  properties: count('How many elements to keep.'),
  inputs: 1,
  create: ([source], { Count }, { trampoline }) => {
    atLeast(0, 'Count', Count);
    return flow((out) => {
      const kept = new Queue<unknown>();
      const sendOne = (): boolean => {
        if (out.closed || kept.length === 0) return (out.complete(), false);
        out.next(kept.shift());
        return true;
      };
      const next = (value: unknown): void => {
        kept.push(value);
        if (kept.length > Count) kept.shift();
      };
      out.listen(source, { next, complete: () => trampoline.schedule(sendOne) });
    });
  },
});

export const SkipLast = defineOperator({
  name: 'SkipLast',
  summary: 'Drops the last elements of a sequence, by lagging that many behind.',
  properties: count('How many elements to drop.'),
  inputs: 1,
  create: ([source], { Count }) => {
    atLeast(0, 'Count', Count);
    return flow((out) => {
      const held = new Queue<unknown>();
      const next = (value: unknown): void => {
        held.push(value);
        if (held.length > Count) out.next(held.shift());
      };
      out.listen(source, { next });
    });
  },
});

export const Slice = defineOperator({
  name: 'Slice',
  summary: 'Passes the elements at evenly spaced positions.',
  properties: {
    Start: property(Types.Int32, 0, 'The position of the first, from 0.'),
    Step: property(Types.Int32, 1, 'The distance between positions.'),
    Stop: property(nullableOf(Types.Int32), null, 'The position at which to complete.'),
  },
  inputs: 1,
  create: ([source], { Start, Step, Stop }) => {
    atLeast(0, 'Start', Start);
    atLeast(1, 'Step', Step);
    const stop = atLeast(0, 'Stop', Stop ?? Infinity);
    if (stop <= Start) return empty();
    return flow((out) => {
      let seen = 0;
      const next = (value: unknown): void => {
        const offset = seen++ - Start;
        if (offset >= 0 && offset % Step === 0) out.next(value);
        if (seen >= stop) out.complete();
      };
      out.listen(source, { next });
    });
  },
});

export const IgnoreElements = defineOperator({
  name: 'IgnoreElements',
  summary: 'Drops every element, and passes only the completion or the error.',
  inputs: 1,
  create: ([source]) => ignoreElements(source),
});
