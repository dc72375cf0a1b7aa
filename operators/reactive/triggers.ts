import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { type Clock } from '../../src/runtime/index.js';
import { nullableOf, TimeSpan, tupleOf, Types } from '../../src/dotnet/index.js';
import { notNegative } from '../kit/require.js';
import { asSequence } from './element-types.js';
import { sample, skipUntil, takeUntil, withLatestFrom } from '../../src/runtime/rx/combine.js';
import { mergeMap, switchMap } from '../../src/runtime/rx/flatten.js';
import { take } from '../../src/runtime/rx/take.js';
import { periodicTimer, timer } from '../../src/runtime/rx/timers.js';
import { openedWindows, windows } from '../../src/runtime/rx/windows.js';
import { atBoundaries } from '../../src/runtime/rx/cutters.js';

type Sequence = Observable<unknown>;

export const TakeUntil = defineOperator({
  name: 'TakeUntil',
  summary: 'Passes the first input until the second gives an element.',
  inputs: 2,
  create: ([source, trigger]) => takeUntil(source, trigger),
});

export const SkipUntil = defineOperator({
  name: 'SkipUntil',
  summary: 'Drops the first input, its completion too, until the second gives an element.',
  inputs: 2,
  create: ([source, trigger]) => skipUntil(source, trigger),
});

export const SubscribeWhen = defineOperator({
  name: 'SubscribeWhen',
  summary: 'Starts the first input when the second gives an element.',
  inputs: 2,
  create: ([source, trigger]) => mergeMap(take(trigger, 1), () => source),
});

export const Sample = defineOperator({
  name: 'Sample',
  summary: 'Gives the latest element of the first input, if it is new, whenever the second gives one.',
  inputs: 2,
  create: ([source, trigger]) => sample(source, trigger),
});

export const SampleInterval = defineOperator({
  name: 'SampleInterval',
  summary: 'Gives the latest element, if it is new, at regular times.',
  properties: { Interval: property(Types.TimeSpan, TimeSpan.zero, 'The time between samples.', { least: 0 }) },
  inputs: 1,
  create: ([source], { Interval }, { clock }) => sample(source, ticker(clock, Interval)),
});

export const WithLatestFrom = defineOperator({
  name: 'WithLatestFrom',
  summary: 'Pairs each element of the first input with the latest of the second.',
  inputs: 2,
  output: (inputs) => tupleOf(inputs),
  // Bonsai builds it from CombineLatest, which notices an empty input only at the other's next element.
  create: ([source, other]) => withLatestFrom(source, other, { endsIfEmpty: true }),
});

function ticker(clock: Clock, interval: TimeSpan): Sequence {
  notNegative('Interval', interval);
  return periodicTimer(clock, interval, interval);
}

function gate(source: Sequence, openings: Sequence, dueTime: TimeSpan | null, clock: Clock): Sequence {
  const firstOf = (window: unknown): Sequence => take(asSequence(window), 1);
  if (dueTime === null) return mergeMap(windows(atBoundaries(source, openings)), firstOf);
  return switchMap(
    openedWindows(source, openings, () => timer(clock, dueTime)),
    firstOf,
  );
}

const DueTime = property(nullableOf(Types.TimeSpan), null, 'How long it stays open. With one, it starts closed.');

export const Gate = defineOperator({
  name: 'Gate',
  summary: 'Passes one element of the first input each time that the second opens the gate.',
  properties: { DueTime },
  inputs: 2,
  create: ([source, openings], { DueTime }, { clock }) => gate(source, openings, DueTime, clock),
});

export const TimedGate = defineOperator({
  name: 'TimedGate',
  summary: 'The obsolete form of Gate with a DueTime.',
  properties: { TimeSpan: property(Types.TimeSpan, TimeSpan.zero, 'How long it stays open.') },
  inputs: 2,
  create: ([source, openings], properties, { clock }) => gate(source, openings, properties.TimeSpan, clock),
});

export const GateInterval = defineOperator({
  name: 'GateInterval',
  summary: 'Passes one element each time that the gate opens, at regular times.',
  properties: { Interval: property(Types.TimeSpan, TimeSpan.zero, 'The time between openings.'), DueTime },
  inputs: 1,
  create: ([source], { Interval, DueTime }, { clock }) => gate(source, ticker(clock, Interval), DueTime, clock),
});
