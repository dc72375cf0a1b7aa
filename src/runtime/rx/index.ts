// Rx.NET's combinators as plain functions, for operators and for scripts. The simplest are in ../sequences.ts.
export { combineLatest, race, sample, sequenceEqual, skipUntil, takeUntil, withLatestFrom, zip } from './combine.js';
export { copyingTo } from './copying-to.js';
export { atBoundaries, byCount, byTime, untilClosed } from './cutters.js';
export { concat, concatMap, flattenItems, inSuccession, mergeMap, switchMap } from './flatten.js';
export { groupBy } from './group-by.js';
export { range } from './range.js';
export { first, last, noElements, reduce, toArray } from './reduce.js';
export { filter, skip, skipLast, take, takeLast } from './take.js';
export { periodicTimer, timer } from './timers.js';
export { delay, delaySubscription, throttle, timeInterval, timeout } from './timing.js';
export { buffers, openedWindows, windows } from './windows.js';
