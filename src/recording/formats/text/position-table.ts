import { ShohinError } from '../../../support/errors.js';
import { NumberList } from '../number-list.js';
import type { PositionOptions, Samples } from '../reader.js';
import type { Source } from '../source.js';
import { animalRows, findAnimalColumn } from './animal-column.js';
import { confidenceColumnOf, evidentAxes, measureIn, namedAxes } from './axes.js';
import { columnNamed, columnsLike, headerError, namesOf, wordsOf } from './columns.js';
import { numberReader, type NumberReader } from './numbers.js';
import { type HeaderRule, noHeader, openTable, type Table } from './table.js';
import { findTimeColumn, holdsDates, isTimeColumn, timeReader } from './times.js';

const FRAME = /^frames?( ?(idx|index|id|number|num|no|nr|count|counter))?$/;

/** The column that says when each row was. With neither, the rows are the frames. */
interface Timing {
  readonly column?: number;
  readonly isFrame: boolean;
}

function timingOf(table: Table, rule: HeaderRule, { timeColumn, frameRate, frameTimes }: PositionOptions): Timing {
  const [frame] = columnsLike(table, FRAME);
  if (frameTimes !== undefined) return { column: frame, isFrame: true };
  if (frameRate !== undefined && timeColumn !== undefined)
    return { column: columnNamed(table, timeColumn), isFrame: true };
  if (frameRate !== undefined && frame !== undefined) return { column: frame, isFrame: true };
  const column = findTimeColumn(table, timeColumn);
  if (column !== undefined || frameRate !== undefined) return { column, isFrame: column === undefined };
  if (!table.hasHeader)
    throw noHeader(table.file, table.source.text!.lines, rule, 'give their numbers, as in -p TimeColumn=1 -p Axes=2,3');
  const hint = 'name it with -p TimeColumn=; or, if the rows are frames of a video, give FrameRate or FrameTimes';
  throw headerError(table, `there is no column of times among ${namesOf(table)}`, hint);
}

/** Reads `time,x[,y[,z]]`, in its many spellings, and what Bonsai's CsvWriter writes. */
export async function readPositionTable(source: Source, options: PositionOptions): Promise<Samples> {
  const { timeColumn, axes: axisNames = [] } = options;
  const isKeyColumn = (name: string): boolean => isTimeColumn(name) || wordsOf(name) === wordsOf(timeColumn ?? 'time');
  const rule = { isKeyColumn, expected: 'a time and a position', example: 'time,x,y' };
  const table = openTable(source, rule);
  const { file, header } = table;
  const { column: time, isFrame } = timingOf(table, rule, options);
  const animalColumn = findAnimalColumn(table, time, options.animal);
  const taken = header.flatMap((_, column) =>
    [time, animalColumn].includes(column) || holdsDates(table, column) ? [column] : [],
  );
  const axes = axisNames.length > 0 ? namedAxes(table, axisNames) : evidentAxes(table, taken);
  const places = axes.map(({ column }) => column);
  if (new Set([time, ...places]).size <= places.length)
    throw headerError(table, 'one column is named twice as time or axis', 'name the columns to use, as in -p Axes=x,y');
  const isOwn = animalColumn !== undefined && !places.includes(animalColumn);
  const rows = isOwn ? await animalRows(table, animalColumn, options.animal) : undefined;
  const sureness = confidenceColumnOf(table, axes);
  const numeric = time === undefined || holdsDates(table, time) ? places : [time, ...places];
  const read = numberReader(table, numeric);
  const readSureness = sureness === undefined ? undefined : confidenceReader(table, sureness, options);
  const clock = time === undefined ? undefined : timeReader(table, time, read);

  const [times, positions, confidence] = [new NumberList(), new NumberList(), new NumberList()];
  const place = new Float64Array(places.length);
  let latest = -Infinity;
  await table.forEachRow(Math.max(time ?? 0, ...places), (row) => {
    if (rows && !rows.includes(row)) return;
    const at = clock ? clock.read(row) : times.length;
    for (let axis = 0; axis < place.length; axis++) place[axis] = read(row, places[axis]);
    if (!Number.isFinite(at)) {
      if (place.every(Number.isNaN)) return;
      throw new ShohinError('bad-time', 'the position has no time', { file, line: row.line });
    }
    if (at < latest) {
      const hint = 'positions must be in order of time, on one clock';
      throw new ShohinError('bad-time', `the time goes back, from ${latest} to ${at}`, { file, line: row.line, hint });
    }
    if (readSureness) confidence.push(row.width > sureness! ? readSureness(row, sureness!) : NaN);
    times.push((latest = at));
    for (let axis = 0; axis < place.length; axis++) positions.push(place[axis]);
  });
  if (!(latest > times.values[0]))
    throw headerError(table, 'there must be positions at two or more times below the header');

  return {
    part: rows?.animal,
    axes: axes.map(({ name }) => name),
    measures: places.map((column) => measureIn(header[column])),
    positions: positions.values,
    ...(!isFrame ? { times: times.values, origin: clock!.origin } : clock && { frames: times.values }),
    confidence: readSureness && { values: confidence.values, usualCut: 0.6 },
  };
}

/** Unless MinLikelihood asks for it, a column that holds no numbers is passed over like any other. */
function confidenceReader(table: Table, column: number, { minLikelihood }: PositionOptions): NumberReader {
  if (minLikelihood !== undefined) return numberReader(table, [column]);
  const mark = (table.sample.some((cells) => cells[column]?.includes(',')) ? ',' : '.').charCodeAt(0);
  return (row) => row.plainNumber(column, mark);
}
