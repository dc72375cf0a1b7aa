import { EOL } from 'node:os';
import { compositeFormatter, formatterOf, SystemEnums, Types, type Type } from '../index.js';
import { methodsOf, staticsOf } from '../library/index.js';
import type { AnyRoutine } from './callable.js';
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
import { walk } from './enumeration.js';
import { present } from './exceptions.js';
import { outOfBounds } from './grids.js';
import { within } from './lists.js';
import { hashOf, IComparer, IEqualityComparer } from './objects.js';

const { String: Text, Object: Any } = Types;
const writeAny = formatterOf(Any);

export const format = (text: string | null, values: readonly unknown[] | null): string =>
  compositeFormatter(present(text, 'format'), Array<Type>(present(values, 'args').length).fill(Any))(values!);

const joinAs = (type: Type): ((separator: string | null, items: unknown) => string) => {
  const write = formatterOf(type);
  return (separator, items) => Array.from(walk(present(items, 'values')), (item) => write(item)).join(separator ?? '');
};

/** The engine's method of String with that name, whose parameters have these types. */
function engine(methods: typeof methodsOf, name: string, ...parameters: string[]): AnyRoutine {
  const found = methods(Text).find(
    (each) => each.name === name && `${each.parameters.map((type) => type.name)}` === `${parameters}`,
  );
  return found!.call as AnyRoutine;
}

const stringMembers = (): Members => ({
  'char this(int index)': (text: string, index: number) => text[index] ?? outOfBounds(),
  'static string Format(string format, params object[] args)': format,
  'static string Join(string separator, params string[] value)': joinAs(Text),
  'static string Join(string separator, params object[] values)': joinAs(Any),
  'static string Join<T>(string separator, IEnumerable<T> values)': typed(({ T }) => joinAs(T)),
  'static string Concat(params string[] values)': (items) => joinAs(Text)('', items),
  'static string Concat(params object[] args)': (items) => joinAs(Any)('', items),
  'static string Concat<T>(IEnumerable<T> values)': typed(
    ({ T }) =>
      (items) =>
        joinAs(T)('', items),
  ),
  'string[] Split(params char[] separator)': engine(methodsOf, 'Split', 'Char[]'),
  ...forEach(['Trim', 'TrimStart', 'TrimEnd'], (name) => ({
    [`string ${name}(params char[] trimChars)`]: engine(methodsOf, name, 'Char[]'),
  })),
  'bool Equals(string value)': (a, b) => a === b,
});

/** The overloads of Write or WriteLine. `use` makes the code of each from what gives its text. */
export function writers(
  name: string,
  use: (textOf: (...values: never[]) => string) => Members[string],
  head = 'void',
): Members {
  return {
    [`${head} ${name}(string value)`]: use((text: string | null) => text ?? ''),
    [`${head} ${name}(object value)`]: use(writeAny),
    [`${head} ${name}(char[] buffer)`]: use((characters: string[] | null) => characters?.join('') ?? ''),
    [`${head} ${name}(string format, object arg0)`]: use((text: string, value) => format(text, [value])),
    [`${head} ${name}(string format, params object[] arg)`]: use(format),
  };
}

class StringBuilder {
  constructor(public text: string) {}

  append(text: string): this {
    this.text += text;
    return this;
  }

  /** Puts `text` in the place of `count` characters. */
  splice(start: number, count: number, text: string | null): this {
    within(count, this.text.length - within(start, this.text.length + 1) + 1);
    this.text = this.text.slice(0, start) + (text ?? '') + this.text.slice(start + count);
    return this;
  }
}

const builderMembers = (): Members => ({
  'new(int capacity?)': () => new StringBuilder(''),
  'new(string value, int capacity?)': (text: string | null) => new StringBuilder(text ?? ''),
  'int Length': ({ text }: StringBuilder) => text.length,
  'set int Length': (self: StringBuilder, length: number) =>
    (self.text = self.text.padEnd(within(length, 2 ** 29), '\0').slice(0, length)),
  'char this(int index)': ({ text }: StringBuilder, index: number) => text[index] ?? outOfBounds(),
  'set char this(int index)': (self: StringBuilder, index: number, value: string) => self.splice(index, 1, value),
  'StringBuilder Append(object value)': (self: StringBuilder, value) => self.append(writeAny(value)),
  'StringBuilder Append(string value)': (self: StringBuilder, text: string | null) => self.append(text ?? ''),
  'StringBuilder Append(char[] value)': (self: StringBuilder, value: string[] | null) =>
    self.append(value?.join('') ?? ''),
  'StringBuilder Append(char value, int repeatCount)': (self: StringBuilder, value: string, count: number) =>
    self.append(value.repeat(within(count, 2 ** 29))),
  'StringBuilder AppendLine(string value?)': (self: StringBuilder, text?: string | null) =>
    self.append((text ?? '') + EOL),
  'StringBuilder AppendFormat(string format, object arg0)': (self: StringBuilder, text: string, value) =>
    self.append(format(text, [value])),
  'StringBuilder AppendFormat(string format, params object[] args)': (
    self: StringBuilder,
    text: string,
    values: unknown[],
  ) => self.append(format(text, values)),
  'StringBuilder Insert(int index, string value)': (self: StringBuilder, at: number, text: string) =>
    self.splice(at, 0, text),
  'StringBuilder Insert(int index, char value)': (self: StringBuilder, at: number, text: string) =>
    self.splice(at, 0, text),
  'StringBuilder Remove(int startIndex, int length)': (self: StringBuilder, at: number, count: number) =>
    self.splice(at, count, ''),
  ...forEach(['string', 'char'], (type) => ({
    [`StringBuilder Replace(${type} oldValue, ${type} newValue)`]: (self: StringBuilder, old, text) =>
      self.splice(
        0,
        self.text.length,
        engine(methodsOf, 'Replace', 'String', 'String')(self.text, old, text) as string,
      ),
  })),
  'StringBuilder Clear()': (self: StringBuilder) => self.splice(0, self.text.length, ''),
});

function stringComparers(): Members {
  const compare = engine((type) => [...staticsOf(type).methods], 'Compare', 'String', 'String', 'StringComparison');
  return forEach(SystemEnums.StringComparison.traits.enumeration!.members, ([name, comparison]) => ({
    [`static StringComparer ${name}`]: () => ({
      Compare: (a: unknown, b: unknown) => compare(undefined, a, b, comparison),
      Equals: (a: unknown, b: unknown) => compare(undefined, a, b, comparison) === 0,
      GetHashCode: (text: string) => hashOf(Text, text.toUpperCase()),
    }),
  }));
}

const encoding = (name: string, as: BufferEncoding): Members => ({ [`static Encoding ${name}`]: () => as });

const encodingMembers = (): Members => ({
  ...encoding('UTF8', 'utf8'),
  ...encoding('ASCII', 'ascii'),
  ...encoding('Unicode', 'utf16le'),
  'byte[] GetBytes(string s)': (as: BufferEncoding, text: string) => [
    ...Buffer.from(as === 'ascii' ? text.replace(/[^\0-\x7f]/g, '?') : text, as),
  ],
  ...forEach(['', ', int index, int count'], (more) => ({
    [`string GetString(byte[] bytes${more})`]: (
      as: BufferEncoding,
      bytes: number[],
      start = 0,
      count = bytes.length,
    ) => {
      const part = bytes.slice(start, start + within(count, bytes.length - within(start, bytes.length + 1) + 1));
      return Buffer.from(as === 'ascii' ? part.map((byte) => (byte > 0x7f ? 0x3f : byte)) : part).toString(as);
    },
  })),
});

const consoleMembers = (): Members => ({
  ...writers(
    'Write',
    (textOf) =>
      inRun(
        (host) =>
          (...values) =>
            host.write(textOf(...values)),
      ),
    'static void',
  ),
  ...writers(
    'WriteLine',
    (textOf) =>
      inRun(
        (host) =>
          (...values) =>
            host.write(textOf(...values) + EOL),
      ),
    'static void',
  ),
  'static void WriteLine()': inRun((host) => () => host.write(EOL)),
});

export const textClasses: readonly FrameworkClass[] = [
  extend(Text, stringMembers),
  declareClass('System.Text.StringBuilder', {
    parts: () => ({ is: (value) => value instanceof StringBuilder, toText: (value) => (value as StringBuilder).text }),
    members: builderMembers,
  }),
  declareClass('System.StringComparer', {
    parts: () => ({ interfaces: [IComparer.of(Text), IEqualityComparer.of(Text)] }),
    members: stringComparers,
  }),
  staticClass('System.Text.Encoding', encodingMembers),
  staticClass('System.Console', consoleMembers),
  staticClass('System.Environment', () => ({ 'static string NewLine': () => EOL })),
];
