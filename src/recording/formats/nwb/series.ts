import { ShohinError } from '../../../support/errors.js';
import { choiceError, chooseAnimal, listed, quote } from '../choices.js';
import type { Hdf5File } from '../hdf5/file.js';
import type { PositionOptions, Samples } from '../reader.js';
import { wordsOf } from '../text/columns.js';
import { lastPartOf, parentOf, type Session } from './session.js';

const SPATIAL = ['SpatialSeries', 'PoseEstimationSeries'];
/** These hold spatial series that are not where the animal is. */
const NOT_PLACES = ['CompassDirection', 'EyeTracking'];
const LETTERS = ['x', 'y', 'z'];
const WIDEST = 64;

async function spatialSeriesOf({ file, types }: Session): Promise<string[]> {
  const found: string[] = [];
  for (const [path, type] of types) {
    // An extension may derive its own type.
    const isDerived = !SPATIAL.includes(type) && /Series$/.test(type) && (await file.has(`${path}/reference_frame`));
    if (SPATIAL.includes(type) || isDerived) found.push(path);
  }
  return found;
}

/** The shortest end of each path that no other has. */
function shortNames(paths: readonly string[]): string[] {
  return paths.map((path) => {
    const parts = path.split('/');
    const ends = parts.map((_, count) => parts.slice(-count - 1).join('/'));
    return ends.find((end) => paths.filter((other) => other.endsWith(`/${end}`)).length <= 1)!;
  });
}

function ofAnimal({ file, types }: Session, paths: string[], animal: string): string[] {
  const groups = paths.map(parentOf).filter((group) => types.get(group) === 'PoseEstimation');
  const matching = paths.filter(
    (path) => path.split('/').includes(animal) || lastPartOf(path).startsWith(`${animal}_`),
  );
  if (matching.length > 0) return matching;
  const chosen = chooseAnimal(file.source.path, [...new Set(groups.map(lastPartOf))], animal);
  return paths.filter((path) => lastPartOf(parentOf(path)) === chosen);
}

async function chooseSeries(session: Session, { series, animal, axes = [] }: PositionOptions): Promise<string> {
  const { file, types } = session;
  const every = await spatialSeriesOf(session);
  const paths = animal === undefined ? every : ofAnimal(session, every, animal);
  const refuse = (among: string[], wanted?: string): Error =>
    choiceError(
      { file: file.source.path, nouns: ['series', 'series'], property: 'Series', names: shortNames(among) },
      wanted,
    );

  if (series !== undefined) {
    const end = `/${series.replace(/^\/+|\/+$/g, '')}`;
    const ending = (among: string[]): string[] => among.filter((path) => path.endsWith(end));
    const others = animal === undefined ? [...types.keys()].filter((path) => /Series$/.test(types.get(path)!)) : [];
    const inside = paths.filter((path) => parentOf(path).endsWith(end));
    const matches = [paths.filter((path) => path === end), ending(paths), inside, ending(others)].find(
      ({ length }) => length > 0,
    );
    if (matches?.length === 1) return matches[0];
    throw matches ? refuse(matches) : refuse(paths, series);
  }
  if (paths.length === 0) {
    const hint =
      'give the positions with -p Position=, a saved model with -p Model=, or another kind of series with -p Series=';
    throw new ShohinError('no-position', 'the file has no position: there is no SpatialSeries in it', {
      file: file.source.path,
      hint,
    });
  }
  const named = paths.filter(
    (path) => axes.length > 0 && axes.every((axis) => letterIn(axis, lastPartOf(path)) !== undefined),
  );
  const places = paths.filter((path) => !NOT_PLACES.includes(types.get(parentOf(path)) ?? ''));
  if (named.length === 1) return named[0];
  if (named.length > 1) throw refuse(named);
  if (paths.length === 1 && types.get(parentOf(paths[0])) !== 'EyeTracking') return paths[0];
  if (places.length !== 1) throw refuse(paths);
  const rest = shortNames(paths).filter((_, i) => paths[i] !== places[0]);
  file.source.note(
    `the position is ${listed([places[0]])}. -p Series= chooses a heading or a gaze instead: ${listed(rest)}`,
  );
  return places[0];
}

/** What is left of an axis's name after the series' own: `x` of `snout_x`. */
function letterIn(axis: string, series: string): string | undefined {
  const [words, own] = [wordsOf(axis), wordsOf(series)];
  if (words === own) return '';
  return words.startsWith(`${own} `) && LETTERS.includes(words.slice(own.length + 1)) ? words.at(-1) : undefined;
}

/** The columns of the data to decode, and their names. */
function chooseColumns(file: Hdf5File, path: string, width: number, wanted: readonly string[]): [number[], string[]] {
  const letters = LETTERS.slice(0, width);
  const hint = `choose among ${width > 3 ? `1 to ${width}` : letters.join(', ')}, as in -p Axes=${width > 3 ? '1,2' : letters.join()}`;
  if (wanted.length === 0 || (wanted.length === 1 && letterIn(wanted[0], lastPartOf(path)) === '')) {
    if (width <= 3) return [letters.map((_, column) => column), letters];
    throw file.error(`${path} has ${width} columns, which are not all axes`, hint);
  }
  const columns = wanted.map((axis) => {
    const column = /^\d+$/.test(axis)
      ? Number(axis) - 1
      : LETTERS.indexOf(letterIn(axis, lastPartOf(path)) ?? axis.toLowerCase());
    if (column >= 0 && column < width) return column;
    throw file.error(`${path} has no axis ${quote(axis)}`, hint);
  });
  if (new Set(columns).size < columns.length) throw file.error(`an axis of ${path} is named twice`, hint);
  return [columns, wanted.map((axis, place) => (/^\d+$/.test(axis) ? (LETTERS[place] ?? axis) : axis))];
}

/** The schema has these numbers as Float32, in which 0.001 is 0.0010000000475. */
function asTyped(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : value;
}

async function timesOf(file: Hdf5File, path: string, rows: number): Promise<Float64Array> {
  if (await file.has(`${path}/timestamps`)) return file.numbers(`${path}/timestamps`);
  if (!(await file.has(`${path}/starting_time`)))
    throw file.error(`${path} has neither timestamps nor a starting_time`);
  const [start] = await file.numbers(`${path}/starting_time`);
  const rate = (await file.numberAttribute(`${path}/starting_time`, 'rate')) ?? 0;
  if (!(rate > 0)) throw file.error(`${path} has no timestamps, and its rate is not above 0`);
  return new Float64Array(rows).map((_, row) => start + row / rate);
}

function periodOf({ types }: Session, path: string, unit: string): number {
  if (types.get(parentOf(path)) !== 'CompassDirection') return 0;
  return /^deg/i.test(unit) ? 360 : /^rad/i.test(unit) ? 2 * Math.PI : 0;
}

export async function readSeries(session: Session, options: PositionOptions): Promise<Samples> {
  const { file, origin } = session;
  const path = await chooseSeries(session, options);
  const data = `${path}/data`;
  const { shape } = await file.dataset(data, 'numbers');
  if (shape.length < 1 || shape.length > 2 || Math.min(shape[0], shape[1] ?? 1) > WIDEST)
    throw file.error(`${data} has the shape [${shape.join(', ')}], and not a few numbers for each time`);
  // MATLAB's users often store it the other way round.
  const isTurned = shape.length === 2 && shape[0] <= 3 && shape[1] > 3;
  const [rows, width = 1] = isTurned ? [shape[1], shape[0]] : shape;
  const [columns, axes] = chooseColumns(file, path, width, options.axes ?? []);
  const stored = await file.numbers(data);
  const times = await timesOf(file, path, rows);
  if (times.length !== rows) throw file.error(`${path} has ${rows} positions, but ${times.length} timestamps`);

  const conversion = asTyped((await file.numberAttribute(data, 'conversion')) ?? 1);
  const offset = asTyped((await file.numberAttribute(data, 'offset')) ?? 0);
  const scale = (value: number): number => value * conversion + offset;
  const positions = new Float64Array(rows * columns.length);
  columns.forEach((column, axis) => {
    const [first, stride] = isTurned ? [column * rows, 1] : [column, width];
    for (let row = 0; row < rows; row++) positions[row * columns.length + axis] = scale(stored[first + row * stride]);
  });
  const confidence = (await file.has(`${path}/confidence`)) ? await file.numbers(`${path}/confidence`) : undefined;
  if (confidence && confidence.length !== rows)
    throw file.error(`${path} has ${rows} positions, but ${confidence.length} confidences`);
  const unit = (await file.textAttribute(data, 'unit')) ?? '';
  return {
    part: path,
    axes,
    measures: axes.map(() => (/^(n\/a|n\.a\.|unknown)$/i.test(unit) ? '' : unit.slice(0, 20))),
    periods: axes.map(() => periodOf(session, path, unit)),
    positions,
    times,
    origin,
    scale,
    confidence: confidence && { values: confidence, usualCut: 0.6 },
  };
}
