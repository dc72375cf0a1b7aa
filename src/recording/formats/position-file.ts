import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import type { Tracking } from '../recording.js';
import { columnsWhere, headerError, isTimeColumn, isUnitColumn, soleColumn, timeColumnOf, wordsOf } from './columns.js';
import { numberReader } from './numbers.js';
import { openTable, quote, type Table } from './table.js';

const AXES = ['x', 'y', 'z'];
const BOOKKEEPING = /^(|unnamed \d+|(frame|index|row|sample|trial)( \w+)?|id|notes?|comments?)$/;
const NOT_A_PLACE = /\b(vel|velocity|speed|acc|acceleration|likelihood|confidence|decoded)\b/;
const CHOOSE = 'name the columns to use, as in -p Axes=x,y';

interface Axis {
  readonly name: string;
  readonly column: number;
}

function namedAxes(table: Table, names: readonly string[]): Axis[] {
  return names.map((name) => {
    const exact = columnsWhere(table, (candidate) => wordsOf(candidate) === wordsOf(name));
    const columns = exact.length > 0 ? exact : columnsOfAxis(table, name.toLowerCase());
    if (columns.length === 0)
      throw headerError(table, `there is no column ${quote(name)}`, hintForName(name, table.header));
    return { name, column: soleColumn(table, columns, name, CHOOSE) };
  });
}

function columnsOfAxis(table: Table, axis: string): number[] {
  const spellings = [axis, `${axis}pos`, `pos${axis}`, `${axis}position`, `position${axis}`];
  return columnsWhere(table, (name) => {
    const words = wordsOf(name);
    return !NOT_A_PLACE.test(words) && words.split(' ').some((word) => spellings.includes(word));
  });
}

/** The columns x, y and z; or, in a file with none of them, whatever stands beside the time. */
function evidentAxes(table: Table): Axis[] {
  const lettered = AXES.filter((name) => columnsOfAxis(table, name).length > 0);
  if (lettered.length > 0) return namedAxes(table, lettered);

  const others = columnsWhere(table, (name) => {
    const words = wordsOf(name);
    return !isTimeColumn(name) && !isUnitColumn(name) && !BOOKKEEPING.test(words) && !NOT_A_PLACE.test(words);
  });
  const axes = others.map((column) => ({ name: table.header[column], column }));
  if (axes.length === 1) return axes;
  const hint = table.header.some(isUnitColumn) ? 'this looks like a file of spikes' : CHOOSE;
  throw headerError(table, `there is no column x among ${table.header.map(quote).join(', ')}`, hint);
}

/** Reads `time,x[,y[,z]]`. `axisNames` picks the columns, where they are not evident. */
export function readPositionFile(file: string, axisNames: readonly string[] = []): Tracking {
  const table = openTable(file, { isKeyColumn: isTimeColumn, expected: 'a time and a position', example: 'time,x,y' });
  const time = timeColumnOf(table);
  const axes = axisNames.length > 0 ? namedAxes(table, axisNames) : evidentAxes(table);
  const columns = [time.column, ...axes.map(({ column }) => column)];
  if (new Set(columns).size < columns.length)
    throw headerError(table, 'one column is named twice as time or axis', CHOOSE);
  const read = numberReader(table, columns);

  const times: number[] = [];
  const positions: number[] = [];
  let latest = -Infinity;
  table.forEachRow(Math.max(...columns), (cells, line) => {
    const at = read(cells, time.column, line);
    if (Number.isNaN(at)) {
      if (axes.every(({ column }) => Number.isNaN(read(cells, column, line)))) return;
      throw new ShohinError('bad-time', 'the position has no time', { file, line });
    }
    if (at < latest) {
      const hint = 'positions must be in order of time, on one clock';
      throw new ShohinError('bad-time', `the time goes back, from ${latest} to ${at}`, { file, line, hint });
    }
    latest = at;
    times.push(at * time.seconds);
    for (const { column } of axes) positions.push(read(cells, column, line));
  });
  if (!(times.at(-1)! > times[0]))
    throw headerError(table, 'there must be positions at two or more times below the header');

  return {
    file,
    axes: axes.map(({ name }) => name),
    times: new Float64Array(times),
    positions: new Float64Array(positions),
  };
}
