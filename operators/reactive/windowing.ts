import type { Observable } from 'rxjs';
import {
  defineOperator,
  property,
  type OperatorDefinition,
  type Properties,
  type ValuesOf,
} from '../../src/compiler/index.js';
import { merge, type OperatorContext } from '../../src/runtime/index.js';
import { ilistOf, nullableOf, observableOf, TimeSpan, Types } from '../../src/dotnet/index.js';
import { atLeast, notNegative } from '../kit/require.js';
import { asSequence } from './element-types.js';
import { mergeMap } from '../../src/runtime/rx/flatten.js';
import { reduce, toArray } from '../../src/runtime/rx/reduce.js';
import { take } from '../../src/runtime/rx/take.js';
import { timer } from '../../src/runtime/rx/timers.js';
import { buffers, openedWindows, windows, type Cutter } from '../../src/runtime/rx/windows.js';
import { atBoundaries, byCount, byTime } from '../../src/runtime/rx/cutters.js';

type Sequence = Observable<unknown>;

interface Cutting<Definitions extends Properties> {
  readonly suffix: string;
  readonly when: string;
  readonly aliases: { readonly buffer: string[]; readonly window: string[] };
  readonly properties: Definitions;
  readonly inputs: number;
  /** Whether a buffer with nothing in it is given too. */
  readonly keepsEmpty: boolean;
  /** How to cut, or else the windows themselves. */
  cut(sources: Sequence[], properties: ValuesOf<Definitions>, context: OperatorContext): Cutter | Sequence;
}

/** Each way of cutting gives two operators: one for lists, and one for sequences. */
function bufferAndWindow<Definitions extends Properties>(cutting: Cutting<Definitions>): OperatorDefinition[] {
  const { suffix, when, aliases, properties, inputs, cut } = cutting;
  return [
    defineOperator({
      name: `Buffer${suffix}`,
      aliases: aliases.buffer,
      summary: `Collects elements into lists, ${when}.`,
      properties,
      inputs,
      output: ([input]) => ilistOf(input),
      create: (sources, values, context) => {
        const how = cut(sources, values, context);
        return typeof how === 'function'
          ? buffers(how, cutting)
          : mergeMap(how, (window) => toArray(asSequence(window)));
      },
    }),
    defineOperator({
      name: `Window${suffix}`,
      aliases: aliases.window,
      summary: `Splits a sequence into sequences, ${when}.`,
      properties,
      inputs,
      output: ([input]) => observableOf(input),
      create: (sources, values, context) => {
        const how = cut(sources, values, context);
        return typeof how === 'function' ? windows(how) : how;
      },
    }),
  ];
}

export const [BufferCount, WindowCount] = bufferAndWindow({
  suffix: 'Count',
  when: 'each of a number of elements',
  aliases: { buffer: ['Buffer'], window: ['ElementCountWindow'] },
  properties: {
    Count: property(Types.Int32, 0, 'How many elements each holds.', { least: 1 }),
    Skip: property(nullableOf(Types.Int32), null, 'How many elements from the start of one to the start of the next.', {
      least: 1,
    }),
  },
  inputs: 1,
  keepsEmpty: false,
  cut: ([source], { Count, Skip }) => byCount(source, atLeast(1, 'Count', Count), atLeast(1, 'Skip', Skip ?? Count)),
});

export const [BufferTime, WindowTime] = bufferAndWindow({
  suffix: 'Time',
  when: 'each of a length of time',
  aliases: { buffer: [], window: ['TimeSpanWindow'] },
  properties: {
    TimeSpan: property(Types.TimeSpan, TimeSpan.zero, 'How long each lasts.', { least: 0 }),
    TimeShift: property(nullableOf(Types.TimeSpan), null, 'The time from the start of one to the start of the next.', {
      least: 0,
    }),
  },
  inputs: 1,
  keepsEmpty: true,
  cut: ([source], { TimeSpan: span, TimeShift }, { clock }) =>
    byTime(
      source,
      notNegative('TimeSpan', span),
      TimeShift === null ? undefined : notNegative('TimeShift', TimeShift),
      clock,
    ),
});

export const [BufferTrigger, WindowTrigger] = bufferAndWindow({
  suffix: 'Trigger',
  when: 'starting one at each element of the second input',
  aliases: { buffer: ['TriggeredBuffer'], window: ['TriggeredWindow'] },
  properties: {
    TimeSpan: property(nullableOf(Types.TimeSpan), null, 'The longest that each lasts.'),
    Count: property(
      nullableOf(Types.Int32),
      null,
      'The most elements that each holds. With neither, it lasts until the next.',
      { least: 0 },
    ),
  },
  inputs: 2,
  keepsEmpty: true,
  cut: ([source, trigger], { TimeSpan: span, Count }, { clock }) => {
    if (span === null && Count === null) return atBoundaries(source, trigger);
    const filled = (shared: Sequence, count: number): Sequence =>
      reduce(take(shared, atLeast(0, 'Count', count)), () => ({ add: () => undefined, result: () => null }));
    const closing = (_: unknown, shared: Sequence): Sequence =>
      merge([...(span === null ? [] : [timer(clock, span)]), ...(Count === null ? [] : [filled(shared, Count)])]);
    return openedWindows(source, trigger, closing, { shares: Count !== null });
  },
});
