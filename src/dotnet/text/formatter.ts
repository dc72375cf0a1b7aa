import { ShohinError } from '../../support/errors.js';
import { badFormat } from '../faults.js';
import { isNumeric, lineageOf, membersOf } from '../model/queries.js';
import { Guid } from '../model/system-classes.js';
import type { Type } from '../model/type.js';
import { inspect, isList, isNull } from '../rules/run-time-type.js';
import { dateFormatter } from './format-date.js';
import { numberFormatter } from './format-number.js';
import { timeSpanFormatter } from './format-time-span.js';

export type Formatter = (value: unknown) => string;

const FORMATTABLE_KINDS = ['enum', 'timeSpan', 'dateTime', 'dateTimeOffset'];
const MOST_DEPTH = 200;

/** Whether the type's ToString takes a format. */
export function isFormattable(type: Type): boolean {
  return isNumeric(type) || FORMATTABLE_KINDS.includes(type.kind) || type === Guid;
}

function enumFormatter(type: Type, format: string): (value: number) => string {
  const { members, flags, underlying } = type.traits.enumeration!;
  const letter = format.toUpperCase() || 'G';
  if (letter === 'D') return String;
  if (letter === 'X') return numberFormatter(underlying, `X${underlying.traits.range!.bits / 4}`);
  if (letter !== 'G' && letter !== 'F') badFormat(format, `does not suit ${type.name}`);
  const nameOf = new Map(members.toReversed().map(([name, value]) => [value, name]));
  const flagNames = (value: number): string => {
    const names: string[] = [];
    let rest = BigInt(value);
    for (const [bits, name] of nameOf) {
      if (bits === 0 || (rest & BigInt(bits)) !== BigInt(bits)) continue;
      names.unshift(name);
      rest &= ~BigInt(bits);
    }
    return rest === 0n && names.length > 0 ? names.join(', ') : String(value);
  };
  return (value) => nameOf.get(value) ?? (flags || letter === 'F' ? flagNames(value) : String(value));
}

function guidFormatter(format: string): (guid: string) => string {
  const letter = format.toUpperCase() || 'D';
  if (letter === 'N') return (guid) => guid.replaceAll('-', '');
  if (letter === 'X') {
    return (guid) => {
      const parts = guid.split('-');
      return `{0x${parts.slice(0, 3).join(',0x')},{0x${parts.slice(3).join('').match(/../g)!.join(',0x')}}}`;
    };
  }
  const [open = '', close = ''] = { D: '', B: '{}', P: '()' }[letter] ?? badFormat(format, 'does not suit Guid');
  return (guid) => open + guid + close;
}

/** The items of a tuple without its brackets, those of its `Rest` included. */
function itemsFormatter(type: Type): (tuple: unknown[]) => string {
  const formatters = membersOf(type).map(({ name, type }) =>
    name === 'Rest' && type.kind === 'tuple' ? (itemsFormatter(type) as Formatter) : formatterOf(type),
  );
  return (tuple) => formatters.map((format, index) => format(tuple[index])).join(', ');
}

function membersFormatter(type: Type, open: string, close: string, named: boolean): Formatter {
  const parts = membersOf(type).map(({ name, type, get }) => ({
    label: named ? `${name}=` : '',
    get,
    format: formatterOf(type),
  }));
  return (value) => open + parts.map(({ label, get, format }) => label + format(get(value))).join(', ') + close;
}

/** A Dynamic list prints as the tuple that it most often stands for. */
function formatDynamic(given: unknown, format: string, depth = 0): string {
  if (isNull(given)) return '';
  if (depth > MOST_DEPTH) throw new ShohinError('too-deep', `the value is nested more than ${MOST_DEPTH} deep`);
  const inner = (item: unknown): string => formatDynamic(item, '', depth + 1);
  if (isList(given)) return `(${Array.from(given, inner).join(', ')})`;
  const { type, value } = inspect(given);
  if (type.kind === 'record' && value === given)
    return `{${Object.entries(given)
      .map(([name, item]) => `${name}=${inner(item)}`)
      .join(', ')}}`;
  // A whole Dynamic number may stand for an integer, and so takes an integer's formats.
  return formatterOf(
    /^[dxb]\d*$/i.test(format) && Number.isSafeInteger(given) ? inspect(BigInt(given as number)).type : type,
    format,
  )(value);
}

function valueFormatter(type: Type, format: string): (value: never) => string {
  switch (type.kind) {
    case 'integer':
    case 'float':
    case 'decimal':
      return numberFormatter(type, format);
    case 'string':
    case 'char':
      return (text: string) => text;
    case 'boolean':
      return (value: boolean) => (value ? 'True' : 'False');
    case 'unit':
      return () => '()';
    case 'enum':
      return enumFormatter(type, format);
    case 'timeSpan':
      return timeSpanFormatter(format);
    case 'dateTime':
    case 'dateTimeOffset':
      return dateFormatter(format, type.kind === 'dateTimeOffset');
    case 'nullable':
      return valueFormatter(type.args[0], format);
    case 'object':
    case 'dynamic':
      return (value) => formatDynamic(value, format);
    case 'tuple': {
      const items = itemsFormatter(type);
      return (tuple: unknown[]) => `(${items(tuple)})`;
    }
    case 'record':
      return membersFormatter(type, '{', '}', true);
    case 'keyValuePair':
      return membersFormatter(type, '[', ']', false);
    default: {
      if (type === Guid) return guidFormatter(format);
      // Behind these interfaces there is a List, whose name is what .NET prints.
      const name = type.fullName.replace(/^(System\.Collections\.Generic\.)I(?:List|Collection)`/, '$1List`');
      return lineageOf(type).find(({ traits }) => traits.toText)?.traits.toText ?? (() => name);
    }
  }
}

/** `ToString`, in the invariant culture. Null gives empty text. As in .NET, a bad format fails only when it is used. */
export function formatterOf(type: Type, format?: string | null): Formatter {
  let write: Formatter;
  try {
    write = valueFormatter(type, format ?? '') as Formatter;
  } catch (error) {
    if (!(error instanceof ShohinError)) throw error;
    write = () => {
      throw error;
    };
  }
  return type.valueType && type.kind !== 'nullable' ? write : (value) => (isNull(value) ? '' : write(value));
}
