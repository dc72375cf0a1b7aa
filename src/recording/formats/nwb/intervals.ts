import { ShohinError } from '../../../support/errors.js';
import type { Intervals } from '../../recording.js';
import { listed, quote } from '../choices.js';
import { lastPartOf, parentOf, rowEndsOf, type Session } from './session.js';

const INVALID = '/intervals/invalid_times';

function tablesOf({ types }: Session): string[] {
  return [...types]
    .filter(([path, type]) => type === 'TimeIntervals' || parentOf(path) === '/intervals')
    .map(([path]) => path);
}

export const intervalNamesOf = (session: Session): string[] => tablesOf(session).map(lastPartOf);

async function readTable({ file, origin }: Session, path: string): Promise<Intervals> {
  const [starts, stops] = [await file.numbers(`${path}/start_time`), await file.numbers(`${path}/stop_time`)];
  if (starts.length !== stops.length)
    throw file.error(`${path} has ${starts.length} starts, but ${stops.length} stops`);
  const row = starts.findIndex((start, i) => !(stops[i] >= start));
  if (row >= 0)
    throw file.error(`row ${row} of ${path} runs from ${starts[row]} to ${stops[row]}, which is no interval`);
  return { starts, stops, origin };
}

async function rowsTagged(session: Session, path: string, all: Intervals, tag: string): Promise<Intervals> {
  const { file } = session;
  const tags = (await file.has(`${path}/tags`)) ? await file.texts(`${path}/tags`) : [];
  if (!tags.includes(tag)) {
    const offer = tags.length > 0 ? `its tags are ${listed([...new Set(tags)])}` : 'it has no tags';
    throw new ShohinError('choice-needed', `no row of ${listed([path])} has the tag ${quote(tag)}; ${offer}`, {
      file: file.source.path,
    });
  }
  const ends = await rowEndsOf(file, `${path}/tags`, all.starts.length, tags.length);
  const isTagged = (_: number, row: number): boolean => tags.slice(ends[row - 1] ?? 0, ends[row]).includes(tag);
  return { ...all, starts: all.starts.filter(isTagged), stops: all.stops.filter(isTagged) };
}

/** `name` is a table's, with `:TAG` after it for the rows that have that tag. With none, it is the only table. */
export async function readIntervalsOf(session: Session, name?: string): Promise<Intervals> {
  const [, table, tag] = /^([^:]*)(?::(.*))?$/s.exec(name ?? '')!;
  const tables = tablesOf(session);
  const matches = tables.filter((path) => (name === undefined ? path !== INVALID : lastPartOf(path) === table));
  const path = matches.length === 1 ? matches[0] : matches.find((match) => match === `/intervals/${table}`);
  if (path === undefined) {
    const offer =
      tables.length > 0
        ? `its tables of intervals are ${listed(tables.map(lastPartOf))}`
        : 'it has no table of intervals';
    const message = name === undefined ? offer : `there is no file or table ${quote(table)}; ${offer}`;
    const hint = 'give EncodeIntervals, DecodeIntervals or Events one of those names, or a CSV file of start,stop';
    throw new ShohinError('choice-needed', message, { file: session.file.source.path, hint });
  }
  const all = await readTable(session, path);
  if (all.starts.length === 0) throw session.file.error(`${path} has no rows`);
  return tag === undefined ? all : rowsTagged(session, path, all, tag);
}

export async function readInvalidTimes(session: Session): Promise<Intervals | undefined> {
  return session.types.has(INVALID) ? readTable(session, INVALID) : undefined;
}
