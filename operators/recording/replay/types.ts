import { defineClass, type Type, Types } from '../../../src/dotnet/index.js';
import {
  type Bursts as BurstsValue,
  type ClassifiedBursts as ClassifiedValue,
  type Replay as ReplayValue,
  SIGNIFICANT,
} from '../../../src/recording/replay/replay.js';
import { count } from '../../../src/recording/report/format.js';

export const NAMESPACE = 'Shohin.Replay';

function defineEvents<Value extends BurstsValue>(
  name: string,
  counts: Record<string, (value: Value) => number> = {},
): Type<Value> {
  const EventCount = ({ intervals }: Value): number => intervals.starts.length;
  const members = Object.entries({ EventCount, ...counts }).map(([name, get]) => ({ name, type: Types.Int32, get }));
  return defineClass<Value>({
    name,
    namespace: NAMESPACE,
    members,
    toText: (value) => count(EventCount(value), 'event'),
  });
}

export const Bursts = defineEvents<BurstsValue>('Bursts');
export const ClassifiedBursts = defineEvents<ClassifiedValue>('ClassifiedBursts');
export const Replay = defineEvents<ReplayValue>('Replay', {
  SequenceCount: ({ events }) => events.filter(({ p }) => p < SIGNIFICANT).length,
});
