import type { Intervals, Spikes } from '../../recording.js';
import { checkLabels, listed } from '../choices.js';
import type { Hdf5File } from '../hdf5/file.js';
import type { SpikeOptions } from '../reader.js';
import { spikesOf } from '../spike-list.js';
import { rowEndsOf, type Session } from './session.js';

const LABEL_COLUMNS = ['group', 'label', 'quality', 'kslabel', 'ks_label'];
/** A part of a dataset that is lost reads as zeros. */
const MOST_AT_ONE_TIME = 50;

function unitsTableOf({ file, types }: Session): string {
  const tables = [...types].filter(([path, type]) => type === 'Units' || path === '/units').map(([path]) => path);
  if (tables.includes('/units')) return '/units';
  if (tables.length === 1) return tables[0];
  if (tables.length > 1)
    throw file.error(`the file has no /units, but several other tables of units: ${listed(tables)}`);
  throw file.error('the file has no spikes: there is no table of units in it', 'give them with -p Spikes=');
}

async function labelsOf(file: Hdf5File, table: string, rows: number): Promise<string[]> {
  const columns = await file.children(table);
  for (const wanted of LABEL_COLUMNS) {
    const column = columns.find((name) => name.toLowerCase() === wanted);
    if (column === undefined || (await file.entry(`${table}/${column}`))?.holds !== 'text') continue;
    const labels = await file.texts(`${table}/${column}`);
    if (labels.length === rows) return labels.map((label) => label.trim().toLowerCase() || 'unsorted');
  }
  throw file.error(
    `Labels is set, but ${table} has no column of text called ${LABEL_COLUMNS.join(', ')}`,
    'choose the units with -p Units=',
  );
}

/** When each row's unit was recorded. A row that says nothing was recorded throughout. */
async function observedOf(file: Hdf5File, table: string, rows: number): Promise<(Intervals | undefined)[]> {
  const path = `${table}/obs_intervals`;
  if (!(await file.has(path))) return [];
  const edges = await file.numbers(path);
  const ends = await rowEndsOf(file, path, rows, edges.length / 2);
  return Array.from(ends, (end, row) => {
    const own = edges.subarray(2 * (ends[row - 1] ?? 0), 2 * end);
    const [starts, stops] = [0, 1].map((side) => own.filter((_, i) => i % 2 === side));
    return own.length > 0 && starts.every((start, i) => start <= stops[i]) ? { starts, stops } : undefined;
  });
}

function checkTimes(file: Hdf5File, times: Float64Array, id: string): void {
  for (let i = 0, repeats = 0; i < times.length; i++) {
    repeats = i > 0 && times[i] === times[i - 1] ? repeats + 1 : 0;
    if (!Number.isFinite(times[i])) throw file.error(`unit ${id} has a spike at ${times[i]}`);
    if (repeats >= MOST_AT_ONE_TIME)
      throw file.error(`unit ${id} has over ${MOST_AT_ONE_TIME} spikes at ${times[i]} s, so the file is damaged`);
  }
}

export async function readUnits(session: Session, { labels: wanted = [] }: SpikeOptions): Promise<Spikes> {
  const { file, origin } = session;
  const table = unitsTableOf(session);
  const column = `${table}/spike_times`;
  const ids = Array.from(await file.numbers(`${table}/id`), String);
  const times = await file.numbers(column);
  const ends = await rowEndsOf(file, column, ids.length, times.length);
  const labels = wanted.length > 0 ? await labelsOf(file, table, ids.length) : [];
  checkLabels(file.source.path, wanted, labels);
  const spans = await observedOf(file, table, ids.length);
  const areIdsUnique = new Set(ids).size === ids.length;
  if (!areIdsUnique)
    file.source.warn(`units share their ids, so each is named by its id and its row, as in ${ids[0]}/0`);

  const units = new Int32Array(times.length);
  const names: string[] = [];
  const observed = new Map<string, Intervals>();
  let [count, clustersLeftOut] = [0, 0];
  ids.forEach((id, row) => {
    const [from, to] = [ends[row - 1] ?? 0, ends[row]];
    if (from === to) return;
    if (wanted.length > 0 && !wanted.includes(labels[row])) return void clustersLeftOut++;
    checkTimes(file, times.subarray(from, to), id);
    times.copyWithin(count, from, to);
    units.fill(names.length, count, (count += to - from));
    names.push(areIdsUnique ? id : `${id}/${row}`);
    if (spans[row]) observed.set(names.at(-1)!, spans[row]);
  });
  if (count === 0) throw file.error(`there are no spikes in ${table}`);
  const spikes = spikesOf(file.source.path, names, times.subarray(0, count), units.subarray(0, count));
  return { ...spikes, origin, clustersLeftOut, observed: observed.size > 0 ? observed : undefined };
}
