import { formatterOf, inspect, isList, isNull, nonNullable, type Type } from '../../dotnet/index.js';
import { storedMembers } from './feeds/numbers.js';
import type { Grid } from './feeds/raster.js';

const MOST_ITEMS = 12;
const DEEPEST = 3;
const LONGEST = 300;

export const isGrid = (value: unknown): value is Grid =>
  Array.isArray((value as Grid | null)?.shape) && ArrayBuffer.isView((value as Grid).data);

/** A short text for any element, however large. It never throws. */
export function preview(type: Type, value: unknown): string {
  try {
    const text = describe(type, value, 0);
    // A slice would keep the whole of a long string alive.
    return text.length > LONGEST ? `${[...text.slice(0, LONGEST)].join('')}…` : text;
  } catch {
    return type.name;
  }
}

function describe(declared: Type, value: unknown, depth: number): string {
  if (isNull(value)) return 'null';
  if (depth > DEEPEST) return '…';
  const type = nonNullable(declared);
  if (isGrid(value)) return value.data.length === 1 ? `[${value.data[0]}]` : `${type.name} [${value.shape.join('×')}]`;
  if (type.kind === 'object' || type.kind === 'dynamic') {
    const actual = inspect(value);
    return describe(actual.type, actual.value, depth + Number(actual.type.kind === 'object'));
  }
  if (isList(value) && (type.kind === 'array' || type.kind === 'list')) {
    const items = Array.from({ length: Math.min(value.length, MOST_ITEMS) }, (_, index) =>
      describe(type.args[0], value[index], depth + 1),
    );
    return `[${items.join(', ')}${value.length > MOST_ITEMS ? `, … ${value.length} in all` : ''}]`;
  }
  const isOpen = type.kind === 'tuple' || type.kind === 'record' || (type.kind === 'class' && !type.traits.toText);
  if (!isOpen) return formatterOf(type)(value);
  const members = storedMembers(type, value)
    .slice(0, MOST_ITEMS)
    .map(({ name, type: memberType, get }) => {
      return `${type.kind === 'tuple' ? '' : `${name}=`}${describe(memberType, get(value), depth + 1)}`;
    });
  if (members.length === 0) return type.name;
  return type.kind === 'tuple' ? `(${members.join(', ')})` : `{${members.join(', ')}}`;
}
