import {
  inspect,
  isNull,
  isNumeric,
  membersOf,
  nonNullable,
  TICKS,
  type Member,
  type TimeSpan,
  type Type,
} from '../../../dotnet/index.js';

const DEEPEST_MEMBER = 3;
const MOST_CHANNELS = 12;

/** One number in an element. */
export interface Channel {
  readonly name: string;
  readonly read: (value: unknown) => number;
}

function scalarReader(type: Type): Channel['read'] | undefined {
  if (type.kind === 'decimal') return (value) => Number(String(value));
  if (type.kind === 'timeSpan') return (value) => Number((value as TimeSpan).ticks) / TICKS.second;
  return isNumeric(type) || type.kind === 'boolean' ? Number : undefined;
}

/** A class may compute its other members, at any cost: a model's place fields are one. */
export function storedMembers(type: Type, value: unknown): readonly Member[] {
  const members = membersOf(type);
  return type.kind !== 'class' || isNull(value) ? members : members.filter(({ name }) => name in Object(value));
}

/** The numbers in an element like `sample`: itself, or those among the members of a tuple, record or class. */
export function channelsOf(declared: Type, sample: unknown, depth = 0): Channel[] {
  const type = nonNullable(declared);
  if (type.kind === 'object' || type.kind === 'dynamic') {
    const actual = isNull(sample) ? undefined : inspect(sample);
    const channels = actual === undefined || actual.type === type ? [] : channelsOf(actual.type, actual.value, depth);
    return channels.map(({ name, read }) => ({ name, read: (value) => read(inspect(value).value) }));
  }
  const read = scalarReader(type);
  if (read !== undefined) return [{ name: '', read: (value) => (value === null ? NaN : read(value)) }];
  if (depth === DEEPEST_MEMBER || !['tuple', 'record', 'keyValuePair', 'class'].includes(type.kind)) return [];
  const channels = storedMembers(type, sample).flatMap(({ name, type: memberType, get }) =>
    channelsOf(memberType, isNull(sample) ? null : get(sample), depth + 1).map((inner) => ({
      name: inner.name === '' ? name : `${name}.${inner.name}`,
      read: (value: unknown) => (value === null ? NaN : inner.read(get(value))),
    })),
  );
  return channels.slice(0, MOST_CHANNELS);
}

/** The first few numbers of a list, or of a tensor. */
export function cellsOf(sample: unknown): Channel[] {
  const dataOf = (value: unknown): ArrayLike<unknown> =>
    (value as { data?: ArrayLike<unknown> }).data ?? (value as ArrayLike<unknown>);
  return Array.from({ length: Math.min(dataOf(sample).length, MOST_CHANNELS) }, (_, index) => ({
    name: `[${index}]`,
    read: (value) => Number(dataOf(value)[index]),
  }));
}

/** NaN for a member that cannot be read: looking must not fail the run. */
export function readChannels(channels: readonly Channel[], value: unknown): number[] {
  return channels.map(({ read }) => {
    try {
      return read(value);
    } catch {
      return NaN;
    }
  });
}

/** Whether they are the coordinates of one point, or of the centroid of something. */
export function pointIn(channels: readonly Channel[]): readonly Channel[] | undefined {
  const [x, y] = channels;
  const owner = /^(|Value\.|Centroid\.)X$/.exec(x.name)?.[1];
  return owner !== undefined && y?.name === `${owner}Y` ? [x, y] : undefined;
}
