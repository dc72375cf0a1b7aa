import { defineOperator, property } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { nullableOf, TimeSpan, Types } from '../../src/dotnet/index.js';
import { atLeast } from '../kit/require.js';
import { flattenItems } from '../../src/runtime/rx/flatten.js';
import { periodicTimer, timer } from '../../src/runtime/rx/timers.js';
import { range } from '../../src/runtime/rx/range.js';

const INT32_END = 2 ** 31;

function* numbers(start: number, end: number): Generator<number> {
  for (let value = start; value < end; value++) yield value;
}

export const Range = defineOperator({
  name: 'Range',
  summary: 'Counts up from a number: once, or again for each element of its input.',
  properties: {
    Start: property(Types.Int32, 0, 'The first number.'),
    Count: property(Types.Int32, 0, 'How many numbers to give.', { least: 0 }),
  },
  inputs: [0, 1],
  output: Types.Int32,
  create: ([source], { Start, Count }) => {
    const end = Start + atLeast(0, 'Count', Count);
    if (end > INT32_END) throw new ShohinError('bad-value', 'the range goes past the largest Int32');
    if (source !== undefined) return flattenItems(source, () => numbers(Start, end));
    return range(Start, Count);
  },
});

export const Timer = defineOperator({
  name: 'Timer',
  summary: 'Gives 0 after a time, and with a period goes on counting.',
  properties: {
    DueTime: property(Types.TimeSpan, TimeSpan.zero, 'The time until the first element.'),
    Period: property(
      nullableOf(Types.TimeSpan),
      null,
      'The time between elements. With none, or zero, there is only one.',
    ),
  },
  inputs: 0,
  output: Types.Int64,
  create: (_, { DueTime, Period }, { clock }) =>
    Period !== null && Period.ticks > 0 ? periodicTimer(clock, DueTime, Period) : timer(clock, DueTime),
});
