import type { Hdf5File } from '../hdf5/file.js';
import { secondsOfDate } from '../text/dates.js';

export interface Session {
  readonly file: Hdf5File;
  /** The `neurodata_type` of each group, by path. People choose the names and the places. */
  readonly types: ReadonlyMap<string, string>;
  /** When its time 0 was, in seconds since 1970. */
  readonly origin?: number;
}

const WITHOUT_DATA = ['/specifications', '/general'];
const sessions = new WeakMap<Hdf5File, Promise<Session>>();

async function readSession(file: Hdf5File): Promise<Session> {
  const types = new Map(await file.groupsWith('neurodata_type', WITHOUT_DATA));
  for (const path of ['/timestamps_reference_time', '/session_start_time']) {
    if ((await file.entry(path))?.holds !== 'text') continue;
    const origin = secondsOfDate((await file.texts(path))[0]?.trim() ?? '');
    if (!Number.isNaN(origin)) return { file, types, origin };
  }
  return { file, types };
}

export function sessionOf(file: Hdf5File): Promise<Session> {
  if (!sessions.has(file)) sessions.set(file, readSession(file));
  return sessions.get(file)!;
}

export const lastPartOf = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const parentOf = (path: string): string => path.slice(0, path.lastIndexOf('/'));

/** Where each row of a ragged column ends in it. */
export async function rowEndsOf(file: Hdf5File, column: string, rows: number, length: number): Promise<Float64Array> {
  const path = `${column}_index`;
  if ((await file.entry(path))?.holds === 'other') {
    const version = (await file.textAttribute('/', 'nwb_version')) ?? 'unknown';
    throw file.error(
      `${path} holds references, as NWB 2.0b wrote them, and not numbers; the file's version is ${version}`,
      'convert it with a current PyNWB or MatNWB',
    );
  }
  const ends = await file.numbers(path);
  const isInOrder = ends.every((end, row) => Number.isInteger(end) && end >= (row === 0 ? 0 : ends[row - 1]));
  if (ends.length === rows && isInOrder && (ends.at(-1) ?? 0) === length) return ends;
  throw file.error(
    `${path} does not divide the ${length} values of ${column} among ${rows} rows, so the file is damaged`,
  );
}
