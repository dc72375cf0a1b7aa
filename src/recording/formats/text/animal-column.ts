import { ShohinError } from '../../../support/errors.js';
import { chooseAnimal } from '../choices.js';
import { columnsLike, columnsWhere, namesOf } from './columns.js';
import { isMissing } from './numbers.js';
import type { Row } from './row.js';
import type { Table } from './table.js';

const ANIMAL = /^(animal|subject|individual|identity|mouse|rat)s?( ?(id|name|number|no))?$/;
/** These may name animals, or the arms of a maze. */
const MAYBE_ANIMAL = /^((track|object|tag) ?)?(id|name)$|^track$/;

/** Whether rows share their times, and this column is what tells them apart. */
function tellsRowsApart({ sample }: Table, time: number, column: number): boolean {
  const distinct = (keyOf: (cells: string[]) => string): number => new Set(sample.map(keyOf)).size;
  const values = distinct((cells) => cells[column]);
  const pairs = distinct((cells) => `${cells[time]}\n${cells[column]}`);
  return (
    distinct((cells) => cells[time]) <= 0.75 * sample.length && values <= sample.length / 3 && pairs === sample.length
  );
}

function takesTurns({ sample }: Table, column: number): boolean {
  const changes = sample.filter((cells, row) => row > 0 && cells[column] !== sample[row - 1][column]).length;
  return changes > sample.length / 2 && new Set(sample.map((cells) => cells[column])).size <= sample.length / 3;
}

export function findAnimalColumn(table: Table, time: number | undefined, wanted?: string): number | undefined {
  const others = columnsWhere(table, (_, column) => column !== time);
  const possible = columnsLike(table, MAYBE_ANIMAL);
  const column =
    columnsLike(table, ANIMAL)[0] ??
    possible.find((candidate) => wanted !== undefined || takesTurns(table, candidate)) ??
    others.find((candidate) => time !== undefined && tellsRowsApart(table, time, candidate)) ??
    others.find((candidate) => /\D/.test(wanted ?? '') && table.sample.some((cells) => cells[candidate] === wanted));
  if (column !== undefined || wanted === undefined) return column;
  const message = `Animal is set, but no column among ${namesOf(table)} names animals`;
  throw new ShohinError('bad-setting', message, {
    file: table.file,
    hint: 'call that column animal, or leave Animal out',
  });
}

export interface AnimalRows {
  /** Absent if no row names one. */
  readonly animal?: string;
  includes(row: Row): boolean;
}

/** The rows of the animal that is wanted, or of the only one. */
export async function animalRows(table: Table, column: number, wanted?: string): Promise<AnimalRows> {
  const names = new Map<number | string, string>();
  await table.forEachRow(column, (row) => {
    if (!names.has(row.key(column))) names.set(row.key(column), row.text(column).trim());
  });
  const animals = [...new Set(names.values())].filter((name) => !isMissing(name));
  if (animals.length === 0 && wanted === undefined) return { includes: () => true };
  const animal = chooseAnimal(table.file, animals, wanted);
  return { animal, includes: (row) => names.get(row.key(column)) === animal };
}
