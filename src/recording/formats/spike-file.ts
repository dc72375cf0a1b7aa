import { ShohinError } from '../../support/errors.js';
import type { Spikes } from '../recording.js';
import { columnsWhere, headerError, isTimeColumn, isUnitColumn, soleColumn, timeColumnOf, wordsOf } from './columns.js';
import { isMissing, numberReader } from './numbers.js';
import { SpikeList } from './spike-list.js';
import { openTable, quote, type Table } from './table.js';

/** Sorters that work on one of these at a time count their units from the start on each. */
const SITE = /^(probe|shank|tetrode|tt|electrode)( (id|number|no))?$/;

function unitColumnOf(table: Table): number {
  const columns = columnsWhere(table, isUnitColumn);
  if (columns.length > 0) return soleColumn(table, columns, 'unit', 'keep one, or call it unit');
  const message = `there is no column unit among ${table.header.map(quote).join(', ')}`;
  throw headerError(table, message, 'a file of spikes has the columns time,unit; cluster, cell or neuron will do too');
}

/** Programs that hold a whole table as doubles write unit 7 as `7.0` or `7.000e+00`. */
function unitNameOf(cell: string): string {
  const text = cell.trim().normalize();
  const value = /^\d+([.,]0*|[.,]\d+e[-+]?\d+)$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
  return Number.isSafeInteger(value) ? String(value) : text;
}

/** Reads `time,unit`, a row a spike, in any order. */
export function readSpikeFile(file: string): Spikes {
  const table = openTable(file, { isKeyColumn: isTimeColumn, expected: 'a time and a unit', example: 'time,unit' });
  const time = timeColumnOf(table);
  const unit = unitColumnOf(table);
  const naming = [...columnsWhere(table, (name) => SITE.test(wordsOf(name))), unit];
  const read = numberReader(table, [time.column]);

  const spikes = new SpikeList();
  const numbers = new Map<string, number>();
  table.forEachRow(Math.max(time.column, ...naming), (cells, line) => {
    const at = read(cells, time.column, line);
    if (Number.isNaN(at)) throw new ShohinError('bad-time', 'the spike has no time', { file, line });
    const spelling = naming.length === 1 ? cells[unit] : naming.map((column) => cells[column]).join('\n');
    let number = numbers.get(spelling);
    if (number === undefined) {
      if (isMissing(cells[unit])) throw new ShohinError('bad-unit', 'the spike has no unit', { file, line });
      number = spikes.unitNumber(naming.map((column) => unitNameOf(cells[column])).join('/'));
      numbers.set(spelling, number);
    }
    spikes.add(at * time.seconds, number);
  });
  if (numbers.size === 0) throw headerError(table, 'there are no spikes below the header');
  return spikes.finish(file);
}
