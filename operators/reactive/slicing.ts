import { defineOperator, property, type Property } from '../../src/compiler/index.js';
import { empty, flow, ignoreElements } from '../../src/runtime/index.js';
import { nullableOf, Types } from '../../src/dotnet/index.js';
import { atLeast } from '../kit/require.js';
import { skip, skipLast, take, takeLast } from '../../src/runtime/rx/take.js';

const count = (description: string): { Count: Property<number> } => ({
  Count: property(Types.Int32, 1, description, { least: 0 }),
});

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
  create: ([source], { Count }) => skip(source, atLeast(0, 'Count', Count)),
});

export const TakeLast = defineOperator({
  name: 'TakeLast',
  summary: 'Gives the last elements of a sequence, once it completes.',
  properties: count('How many elements to keep.'),
  inputs: 1,
  create: ([source], { Count }) => takeLast(source, atLeast(0, 'Count', Count)),
});

export const SkipLast = defineOperator({
  name: 'SkipLast',
  summary: 'Drops the last elements of a sequence, by lagging that many behind.',
  properties: count('How many elements to drop.'),
  inputs: 1,
  create: ([source], { Count }) => skipLast(source, atLeast(0, 'Count', Count)),
});

export const Slice = defineOperator({
  name: 'Slice',
  summary: 'Passes the elements at evenly spaced positions.',
  properties: {
    Start: property(Types.Int32, 0, 'The position of the first, from 0.', { least: 0 }),
    Step: property(Types.Int32, 1, 'The distance between positions.', { least: 1 }),
    Stop: property(nullableOf(Types.Int32), null, 'The position at which to complete.', { least: 0 }),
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
