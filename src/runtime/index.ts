// What operators use of the runtime.
export { delayTicks, TICKS_PER_MILLISECOND, type Cancel, type Clock } from './clock.js';
export type { OperatorContext } from './context.js';
export { flow } from './flow.js';
export { relay } from './relay.js';
export { ReplaySubject } from './replay-subject.js';
export { defer, empty, ignoreElements, just, map, merge, never, publish, withDependencies } from './sequences.js';
export { Sink, type Handlers } from './sink.js';
export { fromIterable, keepingAlive } from './sources.js';
export { AsyncSubject, sendEnding, Subject, type Ending, type SubjectLike } from './subjects.js';
