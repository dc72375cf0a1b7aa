import { ShohinError } from '../../../support/errors.js';
import type { Spikes } from '../../recording.js';
import { checkLabels, quote } from '../choices.js';
import { NumberList } from '../number-list.js';
import type { SpikeOptions } from '../reader.js';
import type { Source } from '../source.js';
import { SpikeList } from '../spike-list.js';
import {
  columnNamed,
  columnsLike,
  columnsNamed,
  columnsWhere,
  headerError,
  isUnitColumn,
  namesOf,
  soleColumn,
  wordsOf,
} from './columns.js';
import { isMissing, numberReader } from './numbers.js';
import type { Row } from './row.js';
import { type HeaderRule, noHeader, openTable, type Table } from './table.js';
import { findTimeColumn, isTimeColumn, timeReader } from './times.js';

/** Sorters that work on one of these at a time count their units from the start on each. */
const SITE = /^(probe|shank|tetrode|tt|electrode)( (id|number|no))?$/;
/** These may be sites too; or only where a spike was largest, which varies within a unit. */
const CHANNEL =
  /^((channel|chan|ch|contact|site|n?trode|wire|(electrode |channel )?group) ?(id|idx|index|number|no|name)?|(probe|shank|tetrode|electrode)(s| idx| index| name))$/;
const LABEL = /^(label|ks ?label|quality|group)$/;

function timeColumnOf(table: Table, rule: HeaderRule, name?: string): number {
  const column = findTimeColumn(
    table,
    name !== undefined && table.hasHeader && columnsNamed(table, name).length > 0 ? name : undefined,
  );
  if (column !== undefined) return column;
  if (!table.hasHeader) throw noHeader(table.file, table.source.text!.lines, rule);
  throw headerError(table, `there is no column of times among ${namesOf(table)}`, 'name it with -p TimeColumn=');
}

/** The columns that together name a spike's unit, or with marks its channel. */
function namingColumns(table: Table, time: number, { unitColumns = [], marks = [] }: SpikeOptions): number[] {
  if (unitColumns.length > 0) return unitColumns.map((name) => columnNamed(table, name));
  const sites = columnsLike(table, SITE);
  if (marks.length > 0) return sites.length > 0 ? sites : columnsLike(table, CHANNEL).slice(0, 1);
  const columns = columnsWhere(table, (name, column) => (table.hasHeader ? isUnitColumn(name) : column !== time));
  if (columns.length > 0) return [...sites, soleColumn(table, columns, 'unit', 'name it with -p UnitColumns=')];
  const hint =
    'name it with -p UnitColumns=; or, for unsorted spikes, name the columns of their features with -p Marks=';
  throw headerError(table, `there is no column unit among ${namesOf(table)}`, hint);
}

/** Programs that hold a whole table as doubles write unit 7 as `7.0` or `7.000e+00`. */
function unitNameOf(cell: string): string {
  const text = cell.trim().normalize();
  const value = /^\d+([.,]0*|[.,]\d+e[-+]?\d+)$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
  return Number.isSafeInteger(value) ? String(value) : text;
}

/** Gives the number in `spikes` of a row's unit. */
function unitReader(table: Table, naming: readonly number[], spikes: SpikeList, noun: string): (row: Row) => number {
  const numbers = new Map<number | string, number>();
  return (row) => {
    const spelling = naming.length === 1 ? row.key(naming[0]) : naming.map((column) => row.key(column)).join('\n');
    let number = numbers.get(spelling);
    if (number !== undefined) return number;
    if (naming.length > 0 && isMissing(row.text(naming.at(-1)!)))
      throw new ShohinError('bad-unit', `the spike has no ${noun}`, { file: table.file, line: row.line });
    number = spikes.unitNumber(naming.map((column) => unitNameOf(row.text(column))).join('/') || '0');
    numbers.set(spelling, number);
    return number;
  };
}

/** Sees whether units that go by one number are on several channels. */
class ChannelsOfUnits {
  private readonly channels: Set<number | string>[] = [];

  constructor(private readonly column: number) {}

  add(unit: number, row: Row): void {
    (this.channels[unit] ??= new Set()).add(row.key(this.column));
  }

  warnOfRepeats(table: Table, naming: readonly number[]): void {
    const repeated = this.channels.filter(({ size }) => size > 1).length;
    if (repeated === 0) return;
    const pairs = this.channels.reduce((total, { size }) => total + size, 0);
    const names = [...naming.slice(0, -1), this.column, naming.at(-1)!].map((column) => table.header[column]);
    table.source.warn(
      `${repeated} of the units' ${this.channels.length} numbers repeat across the channels in ${quote(table.header[this.column])}, and each is taken as one unit`,
      `if the sorter counts from the start on each channel, -p UnitColumns=${names.join(',')} makes them ${pairs} units`,
    );
  }
}

function labelColumnOf(table: Table): number {
  const [column] = columnsLike(table, LABEL);
  if (column !== undefined) return column;
  throw headerError(table, `Labels is set, but there is no column label among ${namesOf(table)}`, 'leave Labels out');
}

/** Reads `time,unit`, or a time, a channel and marks: a row a spike, in any order. */
export async function readSpikeTable(source: Source, options: SpikeOptions): Promise<Spikes> {
  const { timeColumn, labels = [], marks: markNames = [], unitColumns = [] } = options;
  const isKeyColumn = (name: string): boolean => isTimeColumn(name) || wordsOf(name) === wordsOf(timeColumn ?? 'time');
  const rule = { isKeyColumn, expected: 'a time and a unit', example: 'time,unit' };
  const table = openTable(source, rule);
  const { file } = table;
  const time = timeColumnOf(table, rule, timeColumn);
  const naming = namingColumns(table, time, options);
  const features = markNames.map((name) => columnNamed(table, name));
  const label = labels.length > 0 ? labelColumnOf(table) : -1;
  const [channel] = columnsLike(table, CHANNEL).filter(
    (column) => column !== label && unitColumns.length + features.length === 0,
  );
  if (naming.length === 0)
    source.note('no column names a tetrode, shank or channel, so all the marks are taken to be from one');

  const [spikes, marks, seenLabels] = [new SpikeList(), new NumberList(), new Set<string>()];
  const clock = timeReader(table, time);
  const unitOf = unitReader(table, naming, spikes, features.length > 0 ? 'channel' : 'unit');
  const readMark = features.length > 0 ? numberReader(table, features) : undefined;
  const channels = channel === undefined ? undefined : new ChannelsOfUnits(channel);
  const mark = new Float64Array(features.length);
  let incomplete = 0;
  await table.forEachRow(Math.max(time, label, ...naming, ...features), (row) => {
    const at = clock.read(row);
    if (!Number.isFinite(at)) throw new ShohinError('bad-time', 'the spike has no time', { file, line: row.line });
    if (label >= 0) {
      const own = row.text(label).trim().toLowerCase() || 'unsorted';
      seenLabels.add(own);
      if (!labels.includes(own)) return;
    }
    for (let feature = 0; feature < mark.length; feature++) mark[feature] = readMark!(row, features[feature]);
    if (readMark && !mark.every(Number.isFinite)) return void incomplete++;
    const unit = unitOf(row);
    spikes.add(at, unit);
    for (let feature = 0; feature < mark.length; feature++) marks.push(mark[feature]);
    channels?.add(unit, row);
  });
  if (seenLabels.size > 0) checkLabels(file, labels, seenLabels);
  if (spikes.count === 0)
    throw headerError(table, `there are no spikes${incomplete > 0 ? ' with all their marks' : ''} below the header`);
  if (incomplete > 0) source.warn(`${incomplete} of the spikes lack a mark, and are left out`);
  channels?.warnOfRepeats(table, naming);
  return {
    ...spikes.finish(file),
    origin: clock.origin,
    marks: readMark && { names: markNames, values: marks.values },
  };
}
