import { listed, quote } from '../choices.js';
import {
  columnsNamed,
  columnsWhere,
  headerError,
  isUnitColumn,
  namesOf,
  noSuchColumn,
  soleColumn,
  wordsOf,
} from './columns.js';
import type { Table } from './table.js';
import { isTimeColumn } from './times.js';

const LETTERS = ['x', 'y', 'z'];
const BOOKKEEPING = /^(|unnamed \d+|(frame|index|row|sample|trial)( \w+)?|id|notes?|comments?)$/;
const NOT_A_PLACE =
  /\b(vel|velocity|speed|acc|accel\w*|gyro\w*|mag|magnet\w*|imu|quat\w*|likelihood|confidence|score|decoded)\b/;
const CONFIDENCE = /\b(likelihood|confidence)\b/;
const MEASURE = /^(?:[cm]?m|px|pixels?|(?:centi|milli)?met(?:er|re)s?|deg|degrees?|rad|radians?)$/;
const CHOOSE = 'name the columns to use, as in -p Axes=x,y';

export interface Axis {
  readonly name: string;
  readonly column: number;
}

const spellingsOf = (letter: string): string[] => [
  letter,
  `${letter}pos`,
  `pos${letter}`,
  `${letter}position`,
  `position${letter}`,
];

function columnsOfAxis(table: Table, axis: string): number[] {
  return columnsWhere(table, (name) => {
    const words = wordsOf(name);
    return !NOT_A_PLACE.test(words) && words.split(' ').some((word) => spellingsOf(axis).includes(word));
  });
}

/** What a column is the x, y or z of: `nose` for `nose_x`, and nothing for `pos_x (cm)`. */
function stemOf(name: string): string {
  const isOwn = (word: string): boolean =>
    !MEASURE.test(word) && !/^(pos|position|in)$/.test(word) && !LETTERS.flatMap(spellingsOf).includes(word);
  return wordsOf(name).split(' ').filter(isOwn).join(' ');
}

function axesOfStem(table: Table, stem: string): Axis[] {
  return LETTERS.flatMap((name) => {
    const columns = columnsOfAxis(table, name).filter((column) => stemOf(table.header[column]) === stem);
    return columns.length === 0 ? [] : [{ name, column: soleColumn(table, columns, name, CHOOSE) }];
  });
}

export function namedAxes(table: Table, names: readonly string[]): Axis[] {
  // One name may stand for all the axes of a body part.
  const isPart =
    names.length === 1 && columnsNamed(table, names[0]).length === 0 && stemOf(names[0]) === wordsOf(names[0]);
  const ofPart = isPart ? axesOfStem(table, wordsOf(names[0])) : [];
  if (ofPart.length > 1) return ofPart;
  return names.map((name) => {
    const exact = columnsNamed(table, name);
    const columns = exact.length > 0 ? exact : columnsOfAxis(table, name.toLowerCase());
    if (columns.length === 0) throw noSuchColumn(table, name);
    const column = soleColumn(table, columns, name, CHOOSE);
    return { name: table.hasHeader ? name : (LETTERS[names.indexOf(name)] ?? name), column };
  });
}

/** The x, y and z of one thing: the plain ones, or else those of the only thing that has them. */
function letteredAxes(table: Table): Axis[] {
  const first = LETTERS.find((letter) => columnsOfAxis(table, letter).length > 0);
  if (first === undefined) return [];
  const candidates = columnsOfAxis(table, first);
  const plain = candidates.filter((column) => stemOf(table.header[column]) === '');
  const leading = soleColumn(table, plain.length > 0 ? plain : candidates, first, CHOOSE);
  const axes = axesOfStem(table, stemOf(table.header[leading]));
  const strays = LETTERS.filter((letter) => !axes.some(({ name }) => name === letter))
    .flatMap((letter) => columnsOfAxis(table, letter))
    .map((column) => quote(table.header[column]));
  if (strays.length > 0)
    table.source.warn(
      `${listed(strays)} is not decoded, since it is not named like ${quote(table.header[leading])}`,
      CHOOSE,
    );
  return axes;
}

/** The columns x, y and z; or, in a file with none of them, whatever stands beside those that are `taken`. */
export function evidentAxes(table: Table, taken: readonly number[]): Axis[] {
  const free = columnsWhere(table, (_, column) => !taken.includes(column));
  if (!table.hasHeader) {
    const filled = free.filter((column) => table.sample.some((cells) => cells[column]));
    if (filled.length === 1 || filled.length === 2)
      return filled.map((column, axis) => ({ name: LETTERS[axis], column }));
    const message = `there is no header, and ${filled.length} columns stand beside the time`;
    throw headerError(table, message, 'choose the axes by their numbers, as in -p Axes=1,2');
  }
  const lettered = letteredAxes(table);
  if (lettered.length > 0) return lettered;
  const others = free.filter((column) => {
    const [name, words] = [table.header[column], wordsOf(table.header[column])];
    return !isTimeColumn(name) && !isUnitColumn(name) && !BOOKKEEPING.test(words) && !NOT_A_PLACE.test(words);
  });
  if (others.length === 1) return [{ name: table.header[others[0]], column: others[0] }];
  const hint = table.header.some(isUnitColumn) ? 'this looks like a file of spikes' : CHOOSE;
  throw headerError(table, `there is no column x among ${namesOf(table)}`, hint);
}

/** The unit of measure in a name such as `X (cm)` or `x_px`. */
export function measureIn(name: string): string {
  const bracketed = /[([]([^()[\]]{1,16})[)\]]\s*$/.exec(name)?.[1].trim();
  const words = wordsOf(name).split(' ');
  return bracketed ?? (words.length > 1 && MEASURE.test(words.at(-1)!) ? words.at(-1)! : '');
}

/** The column with the tracker's confidence in these axes, if there is one. */
export function confidenceColumnOf(table: Table, axes: readonly Axis[]): number | undefined {
  const stem = stemOf(table.header[axes[0].column]);
  return columnsWhere(table, (name, column) => {
    const isAxis = axes.some((axis) => axis.column === column);
    return !isAxis && CONFIDENCE.test(wordsOf(name)) && stemOf(wordsOf(name).replace(CONFIDENCE, '')) === stem;
  })[0];
}
