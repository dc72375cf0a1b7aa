import { requireMember, selectMembers } from '../../src/expression/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { nullValue } from '../../src/dotnet/faults.js';
import {
  canBeNull,
  chain,
  elementTypeOf,
  formatterOf,
  identity,
  inspect,
  isDynamic,
  isList,
  isNull,
  nonNullable,
  sameType,
  Types,
  type Converter,
  type Type,
} from '../../src/dotnet/index.js';
import type { ByteBatch } from '../../src/transport/byte-batch.js';
import { dataMembersOf } from '../kit/data-members.js';

export interface Column {
  /** The members that lead to it. */
  readonly path: readonly string[];
  readonly type: Type;
  readonly get: Converter;
  /** The list that it is a member of, such as its Count. Bonsai writes those, and none of the list's elements. */
  readonly ofList?: string;
}

const MOST_COLUMNS = 100_000;
const MOST_DEPTH = 200;

const CELL_KINDS = new Set([
  ...['boolean', 'char', 'string', 'integer', 'float', 'decimal', 'enum', 'nullable'],
  ...['timeSpan', 'dateTime', 'dateTimeOffset', 'dynamic'],
]);

function tooLarge(): never {
  throw new ShohinError('limit', `a row is past the limit of ${MOST_COLUMNS} columns, or ${MOST_DEPTH} levels`);
}

function* flatten(column: Column, enclosing: readonly Type[]): Generator<Column> {
  const { path, type, get } = column;
  if (CELL_KINDS.has(type.kind)) return yield column;
  const getOwner = canBeNull(type) ? chain(get, (owner) => owner ?? nullValue(`write ${nameOf(column)}`)) : get;
  const ofList = column.ofList ?? (elementTypeOf(type) && nameOf(column));
  const lineage = [...enclosing, type];
  for (const member of dataMembersOf(type)) {
    if (lineage.some((outer) => sameType(outer, member.type))) continue;
    yield* flatten(
      { path: [...path, member.name], type: member.type, get: chain(getOwner, member.get), ofList },
      lineage,
    );
  }
}

/** The steps of a selector as Bonsai's header has them: members as their type spells them, and indexes as .NET prints them. */
function spelledPath(path: string, type: Type): string[] {
  let walked = '';
  return (path.match(/\[[^\]]*\]|[^.[]+/g) ?? []).flatMap((step, index) => {
    const [{ type: owner }] = selectMembers(walked, type);
    const isIndex = step.startsWith('[');
    walked += isIndex || index === 0 ? step : `.${step}`;
    if (isIndex) return owner.kind === 'array' ? `Get(${step.slice(1, -1)})` : `Item${step}`;
    return index === 0 && step === 'it' ? [] : requireMember(owner, step).name;
  });
}

/** The plain values inside the selected members, depth first. A type is not followed into itself. */
export function columnsOf(type: Type, selector: string | null): Column[] {
  const columns: Column[] = [];
  for (const member of selectMembers(selector, type)) {
    for (const column of flatten({ path: spelledPath(member.path, type), type: member.type, get: member.select }, [])) {
      if (columns.push(column) > MOST_COLUMNS) tooLarge();
    }
  }
  return columns;
}

/** The columns that a Dynamic column turns out to have in one row. */
export function columnsFound(column: Column, row: unknown): Column[] {
  if (!isDynamic(column.type)) return [column];
  const { path } = column;
  const given = column.get(row);
  if (path.length > MOST_DEPTH) tooLarge();
  if (isNull(given)) return [{ path, type: Types.String, get: () => null }];
  const { type, value } = inspect(given);
  const parts: Iterable<Column> = isList(given)
    ? Array.from(given, (item, index) => ({
        path: [...path, `Item${index + 1}`],
        type: Types.Dynamic,
        get: () => item,
      }))
    : flatten({ path, type, get: () => value }, []);
  return [...parts].flatMap((part) => columnsFound(part, row));
}

export function nameOf({ path }: Column): string {
  return path.join('.') || 'Value';
}

function formatFor(type: Type): string | undefined {
  if (type.kind === 'float') return sameType(type, Types.Single) ? 'G9' : 'G17';
  return type.kind === 'dateTime' || type.kind === 'dateTimeOffset' ? 'o' : undefined;
}

export function cellWriter({ type, get }: Column): (row: unknown) => string {
  const format = formatterOf(type, formatFor(nonNullable(type)));
  return get === identity ? format : (row) => format(get(row));
}

/** Below this, a whole Single, or a Double in 256ths, has no more digits than its format shows. */
const MOST_PLAIN = 1e9;
const STEPS_OF_DOUBLE = 256;

/** Adds what `cellWriter` gives. Counts, and such numbers as 12.25, are never made into text. */
export function cellAdder(column: Column): (batch: ByteBatch, row: unknown) => void {
  const { type, get } = column;
  const format = cellWriter({ ...column, get: identity });
  if (type.kind !== 'integer' && type.kind !== 'float') return (batch, row) => batch.addText(format(get(row)));
  const steps = sameType(type, Types.Double) ? STEPS_OF_DOUBLE : 1;
  const fractions = new Array<string | undefined>(steps);
  return (batch, row) => {
    const value = get(row);
    const isPlain = typeof value === 'number' && value > 0 && value < MOST_PLAIN && Number.isInteger(value * steps);
    if (!isPlain) return batch.addText(format(value));
    const whole = value | 0;
    const step = ((value - whole) * steps) | 0;
    batch.addNatural(whole);
    if (step > 0) batch.addText((fractions[step] ??= format(step / steps).slice(1)));
  };
}
