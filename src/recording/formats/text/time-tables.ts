import { ShohinError } from '../../../support/errors.js';
import type { Intervals } from '../../recording.js';
import { NumberList } from '../number-list.js';
import type { FrameTimes } from '../reader.js';
import type { Source } from '../source.js';
import { columnsLike, columnsNamed, headerError, namesOf, soleColumn, wordsOf } from './columns.js';
import { openTable, type Table } from './table.js';
import { findTimeColumn, isTimeColumn, timeReader } from './times.js';

const edge = (words: string): RegExp =>
  new RegExp(`^(t |time )?(${words})( ?times?)?( (in )?([mnuµμ]?s|secs?|(milli|micro)?seconds|mins?|minutes))?$`);
const EDGES = { start: edge('starts?|begin|onset|from'), stop: edge('stops?|ends?|offset|to') };

function edgeColumn(table: Table, name: 'start' | 'stop'): number {
  if (!table.hasHeader && table.header.length === 2) return name === 'start' ? 0 : 1;
  const columns = columnsLike(table, EDGES[name]);
  if (columns.length > 0) return soleColumn(table, columns, name, `keep one, or call it ${name}`);
  throw headerError(
    table,
    `there is no column ${name} among ${namesOf(table)}`,
    'a table of intervals has the columns start,stop',
  );
}

/** Reads `start,stop`, a row an interval. */
export async function readIntervalTable(source: Source): Promise<Intervals> {
  const isKeyColumn = (name: string): boolean => EDGES.start.test(wordsOf(name));
  const table = openTable(source, { isKeyColumn, expected: 'a start and a stop', example: 'start,stop' });
  const columns = [edgeColumn(table, 'start'), edgeColumn(table, 'stop')];
  const [first, second] = columns.map((column) => timeReader(table, column));
  const [starts, stops] = [new NumberList(), new NumberList()];
  await table.forEachRow(Math.max(...columns), (row) => {
    const [start, stop] = [first.read(row), second.read(row)];
    if (!(stop >= start)) {
      const fault = stop < start ? `stops at ${stop}, before it starts at ${start}` : 'lacks its start or its stop';
      throw new ShohinError('bad-time', `the interval ${fault}`, { file: table.file, line: row.line });
    }
    starts.push(start);
    stops.push(stop);
  });
  if (starts.length === 0) throw headerError(table, 'there are no intervals below the header');
  return { starts: starts.values, stops: stops.values, origin: first.origin };
}

/** Reads a time a line, or a table's column of times. */
export async function readFrameTimeTable(source: Source, name?: string): Promise<FrameTimes> {
  const table = openTable(source, { isKeyColumn: isTimeColumn, expected: 'a time', example: 'time' });
  const isNamed = name !== undefined && (table.header.length > 1 || columnsNamed(table, name).length > 0);
  const column = findTimeColumn(table, isNamed ? name : undefined) ?? (table.header.length === 1 ? 0 : undefined);
  if (column === undefined)
    throw headerError(table, `there is no column of times among ${namesOf(table)}`, 'name it with -p TimeColumn=');
  const clock = timeReader(table, column);
  const times = new NumberList();
  let latest = -Infinity;
  await table.forEachRow(column, (row) => {
    const at = clock.read(row);
    if (!(at >= latest && Number.isFinite(at))) {
      const message = at < latest ? `the time goes back, from ${latest} to ${at}` : 'the frame has no time';
      throw new ShohinError('bad-time', message, { file: table.file, line: row.line });
    }
    times.push((latest = at));
  });
  return { times: times.values, origin: clock.origin };
}
