// The smaller classes of System, and what scripts add to the engine's numbers and times.
import { ShohinError } from '../../support/errors.js';
import {
  arrayOf,
  binaryOperation,
  defaultOf,
  formatterOf,
  isNumeric,
  nullableOf,
  parseXmlValue,
  TICKS,
  TimeSpan,
  Types,
  unit,
} from '../index.js';
import { type Boxed, type Long, type Type } from '../index.js';
import { StaticClasses } from '../library/index.js';
import { Random, RandomType } from '../library/random.js';
import { NUMERIC_TYPES } from '../library/table.js';
import { partsOfSpan } from '../values/time-span.js';
import type { Host, Reference } from './callable.js';
import {
  declareClass,
  extend,
  forEach,
  inRun,
  staticClass,
  typed,
  type FrameworkClass,
  type Members,
} from './declare.js';
import { present, raise } from './exceptions.js';
import { parseStyled } from './globalization.js';
import { box } from './objects.js';
import { writers } from './text.js';

function attempt(type: Type, result: Reference, parse: () => unknown): boolean {
  try {
    result.set(parse());
    return true;
  } catch (error) {
    if (!(error instanceof ShohinError) || error.code === 'script-unsupported') throw error;
    result.set(defaultOf(type));
    return false;
  }
}

const parsers = (type: Type): Members => ({
  [`static ${type.name} Parse(string s)`]: (text: string) => parseStyled(type, text),
  [`static bool TryParse(string s, out ${type.name} result)`]: (text: string, result: Reference) =>
    attempt(type, result, () => parseStyled(type, text)),
  ...(isNumeric(type) && {
    [`static ${type.name} Parse(string s, NumberStyles style)`]: parseStyled.bind(undefined, type),
    [`static bool TryParse(string s, NumberStyles style, out ${type.name} result)`]: (
      text: string,
      style: number,
      result: Reference,
    ) => attempt(type, result, () => parseStyled(type, text, style)),
  }),
});

const membersOfEnum = (type: Type): readonly (readonly [string, number])[] =>
  (
    type.traits.enumeration ?? raise('ArgumentException', 'Type provided must be an Enum.', 'enumType')
  ).members.toSorted(([, a], [, b]) => Number(a < 0) - Number(b < 0) || a - b);

function parseEnum(type: Type, given: string | null, ignoresCase = false): number {
  const text = present(given, 'value').trim();
  if (/^[-+]?\d+$/.test(text)) return parseStyled(type.traits.enumeration!.underlying, text) as number;
  const fold = (name: string): string => (ignoresCase ? name.toLowerCase() : name);
  const valueOf = (part: string): number =>
    membersOfEnum(type).find(([name]) => fold(name) === fold(part.trim()))?.[1] ??
    raise('ArgumentException', `Requested value '${text}' was not found.`);
  return Number(text.split(',').reduce((all, part) => all | BigInt(valueOf(part)), 0n));
}

const nameInEnum = (type: Type, { value }: Boxed): string | null =>
  membersOfEnum(type).find((member) => member.includes(value as number))?.[0] ?? null;

/** What `Enum.GetValues` gives: an array that has yet to be cast to its type. */
export const EnumValues = declareClass('System.EnumValues', {
  parts: () => ({
    name: 'Array',
    interfaces: arrayOf(Types.Object).interfaces,
    castTo: ({ kind, args }) =>
      kind === 'array' && args[0].valueType ? (boxes) => (boxes as Boxed[]).map(({ value }) => value) : undefined,
  }),
  members: () => ({
    'int Length': (values: unknown[]) => values.length,
    'object GetValue(int index)': (values: unknown[], index: number) =>
      values[index] ?? raise('IndexOutOfRangeException'),
  }),
});

const enumMembers = (): Members => ({
  'static object Parse(Type enumType, string value, bool ignoreCase?)': (
    type: Type,
    text: string,
    ignoresCase?: boolean,
  ) => box(type, parseEnum(type, text, ignoresCase)),
  'static bool TryParse<T>(string value, out T result)': typed(
    ({ T }) =>
      (text: string, result: Reference) =>
        attempt(T, result, () => parseEnum(T, text)),
  ),
  'static bool TryParse<T>(string value, bool ignoreCase, out T result)': typed(
    ({ T }) =>
      (text: string, ignoresCase: boolean, result: Reference) =>
        attempt(T, result, () => parseEnum(T, text, ignoresCase)),
  ),
  'static EnumValues GetValues(Type enumType)': (type: Type) =>
    membersOfEnum(type).map(([, value]) => box(type, value)),
  'static string[] GetNames(Type enumType)': (type: Type) => membersOfEnum(type).map(([name]) => name),
  'static string GetName(Type enumType, object value)': nameInEnum,
  'static bool IsDefined(Type enumType, object value)': (type: Type, value: Boxed) => nameInEnum(type, value) !== null,
  'static object ToObject(Type enumType, object value)': (type: Type, { value }: Boxed) => box(type, value),
});

/** As xs:duration. */
function durationText(span: TimeSpan): string {
  const { negative, days, hours, minutes, seconds, fraction } = partsOfSpan(span);
  const part = (amount: number, letter: string): string => (amount === 0 ? '' : `${amount}${letter}`);
  const rest =
    fraction === 0 ? part(seconds, 'S') : `${seconds}.${String(fraction).padStart(7, '0').replace(/0+$/, '')}S`;
  const time = part(hours, 'H') + part(minutes, 'M') + rest || (days === 0 ? '0S' : '');
  return `${negative ? '-' : ''}P${part(days, 'D')}${time && 'T'}${time}`;
}

const xmlMembers = (): Members => ({
  'static string ToString(TimeSpan value)': durationText,
  ...forEach(
    [Types.TimeSpan, Types.DateTimeOffset, Types.Double, Types.Single, Types.Int32, Types.Boolean],
    (type) => ({
      [`static ${type.name} To${type.name}(string s)`]: (text: string | null) =>
        parseXmlValue(type, present(text, 's')),
    }),
  ),
  'static string ToString(DateTimeOffset value)': formatterOf(Types.DateTimeOffset, 'yyyy-MM-ddTHH:mm:ss.FFFFFFFzzz'),
});

/** It reads the run's clock, so that virtual time holds. */
class Stopwatch {
  private before = 0;
  private since: number | undefined;

  constructor(private readonly host: Host) {}

  get isRunning(): boolean {
    return this.since !== undefined;
  }

  get ticks(): number {
    return this.before + (this.since === undefined ? 0 : this.host.elapsedTicks() - this.since);
  }

  set(before: number, runs: boolean): this {
    [this.before, this.since] = [before, runs ? this.host.elapsedTicks() : undefined];
    return this;
  }
}

const stopwatchMembers = (): Members => ({
  'new()': inRun((host) => () => new Stopwatch(host)),
  'static Stopwatch StartNew()': inRun((host) => () => new Stopwatch(host).set(0, true)),
  'static long Frequency': () => TICKS.second,
  'static long GetTimestamp()': inRun((host) => () => host.elapsedTicks()),
  'void Start()': (watch: Stopwatch) => watch.set(watch.ticks, true),
  'void Stop()': (watch: Stopwatch) => watch.set(watch.ticks, false),
  'void Reset()': (watch: Stopwatch) => watch.set(0, false),
  'void Restart()': (watch: Stopwatch) => watch.set(0, true),
  'bool IsRunning': (watch: Stopwatch) => watch.isRunning,
  'TimeSpan Elapsed': (watch: Stopwatch) => TimeSpan.fromTicks(watch.ticks),
  'long ElapsedTicks': (watch: Stopwatch) => watch.ticks,
  'long ElapsedMilliseconds': (watch: Stopwatch) => Math.floor(watch.ticks / TICKS.millisecond),
});

function seededGuid(host: Host): string {
  const random = new Random(host.nextSeed());
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (mark) =>
    (mark === 'x' ? random.below(16) : random.between(8, 12)).toString(16),
  );
}

const changing =
  (to: (old: Long, given: Long) => Long, givesOld = false) =>
  (cell: Reference<Long>, given: Long) => {
    const old = cell.get();
    cell.set(to(old, given));
    return givesOld ? old : cell.get();
  };

const interlockedMembers = (): Members => ({
  'static int Increment(ref int location)': changing((old) => ((old as number) + 1) | 0),
  'static int Decrement(ref int location)': changing((old) => ((old as number) - 1) | 0),
  'static int Add(ref int location1, int value)': changing((old, more) => ((old as number) + (more as number)) | 0),
  'static T Exchange<T>(ref T location1, T value)': changing((_, given) => given, true),
});

const tupleMakers = (): Members =>
  forEach([1, 2, 3, 4, 5, 6, 7], (count) => {
    const names = Array.from({ length: count }, (_, index) => `T${index + 1}`);
    const parameters = names.map((name, index) => `${name} item${index + 1}`).join(', ');
    return { [`static Tuple<${names}> Create<${names}>(${parameters})`]: (...items) => items };
  });

interface LazyValue {
  make?: () => unknown;
  value?: unknown;
}

export const systemClasses: readonly FrameworkClass[] = [
  ...[...NUMERIC_TYPES, Types.Boolean, Types.Char, Types.TimeSpan, Types.DateTime, Types.DateTimeOffset].map((type) =>
    extend(type, () => parsers(type)),
  ),
  extend(StaticClasses.Math, () =>
    forEach([Types.Int32, Types.Int64], (type) => ({
      [`static ${type.name} DivRem(${type.name} a, ${type.name} b, out ${type.name} result)`]: (
        a,
        b,
        rest: Reference,
      ) => {
        rest.set(binaryOperation('Modulo', type, type)!.apply(a, b));
        return binaryOperation('Divide', type, type)!.apply(a, b);
      },
    })),
  ),
  // Only a debugger hears these.
  ...['Debug', 'Trace'].map((name) =>
    staticClass(`System.Diagnostics.${name}`, () => writers('WriteLine', () => () => undefined, 'static void')),
  ),
  extend(StaticClasses.Convert),
  extend(RandomType, () => ({ 'new()': inRun((host) => () => new Random(host.nextSeed())) })),
  extend(Types.Guid, () => ({ 'static Guid NewGuid()': inRun((host) => () => seededGuid(host)) })),
  extend(Types.Unit, () => ({ 'static Unit Default': () => unit })),
  declareClass('System.Nullable<T>', {
    existing: nullableOf,
    members: () => ({
      'new(T value)': (value) => value,
      'T Value': (value) => value ?? raise('InvalidOperationException', 'Nullable object must have a value.'),
    }),
  }),
  declareClass('System.Lazy<T>', {
    members: () => ({
      'new(Func<T> valueFactory)': (make) => ({ make }),
      'bool IsValueCreated': (lazy: LazyValue) => 'value' in lazy,
      'T Value': (lazy: LazyValue) => ('value' in lazy ? lazy.value : (lazy.value = lazy.make!())),
    }),
  }),
  staticClass('System.Tuple', tupleMakers),
  staticClass('System.Enum', enumMembers),
  EnumValues,
  staticClass('System.Xml.XmlConvert', xmlMembers),
  staticClass('System.Diagnostics.Stopwatch', stopwatchMembers),
  staticClass('System.Threading.Interlocked', interlockedMembers),
];
