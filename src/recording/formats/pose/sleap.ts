import { ShohinError } from '../../../support/errors.js';
import { chooseAnimal } from '../choices.js';
import { NumberList } from '../number-list.js';
import type { PositionOptions, Reader, Samples } from '../reader.js';
import type { Source } from '../source.js';
import { animalRows } from '../text/animal-column.js';
import { columnsLike, wordsOf } from '../text/columns.js';
import { numberReader } from '../text/numbers.js';
import { openTable } from '../text/table.js';
import { extent } from '../../statistics.js';
import { chooseBodyPart, type ChosenColumns, splitRows } from './body-parts.js';

/** The least peak that SLEAP itself takes for a point. Its scores are not probabilities. */
const USUAL_CUT = 0.2;
const MOST_FRAMES = 20_000_000;
const UNTRACKED_HINT = "run SLEAP's tracking, and export again";

function samplesOf(rows: Float64Array, chosen: ChosenColumns<unknown>, part: string | undefined): Samples {
  const { positions, confidence } = splitRows(rows, chosen);
  const { axes } = chosen;
  return {
    part,
    axes,
    measures: axes.map(() => 'px'),
    positions,
    confidence: confidence && { values: confidence, usualCut: USUAL_CUT },
  };
}

async function readCsv(source: Source, options: PositionOptions): Promise<Samples> {
  const isKeyColumn = (name: string): boolean => wordsOf(name) === 'frame idx';
  const table = openTable(source, {
    isKeyColumn,
    expected: 'a frame and a node',
    example: 'track,frame_idx,nose.x,nose.y',
  });
  const { file, header } = table;
  const frameColumn = header.findIndex(isKeyColumn);
  const [track] = columnsLike(table, /^track$/);
  const own = track === undefined ? undefined : await animalRows(table, track, options.animal);
  if (!own && options.animal !== undefined) chooseAnimal(file, [], options.animal);
  const nodes = header.flatMap((name, index) => {
    const [, part, coordinate] = /^(.+)[._ ](x|y|z|score)$/i.exec(name) ?? [];
    return part === undefined ? [] : [{ part, coordinate: coordinate.toLowerCase(), index }];
  });
  const chosen = chooseBodyPart(file, nodes, options);
  const columns = chosen.columns.map(({ index }) => index);
  const { length: width } = columns;
  const read = numberReader(table, columns);

  const [found, lines, values, point] = [new NumberList(), new NumberList(), new NumberList(), new Float64Array(width)];
  await table.forEachRow(Math.max(frameColumn, ...columns), (row) => {
    if (own && !own.includes(row)) return;
    const frame = read(row, frameColumn);
    if (!(Number.isInteger(frame) && frame >= 0 && frame < MOST_FRAMES))
      throw new ShohinError(
        'bad-time',
        `frame_idx is ${frame}, and not a whole number below the limit of ${MOST_FRAMES}`,
        { file, line: row.line },
      );
    for (let i = 0; i < width; i++) point[i] = read(row, columns[i]);
    found.push(frame);
    lines.push(row.line);
    for (let i = 0; i < width; i++) values.push(point[i]);
  });
  if (found.length === 0) throw new ShohinError('too-little-data', 'there are no rows below the header', { file });

  // A frame in which the animal was not found has no row.
  const [first, last] = extent(found.values);
  const frames = new Float64Array(last - first + 1).map((_, i) => first + i);
  const [rows, isFilled, points] = [
    new Float64Array(frames.length * width).fill(NaN),
    new Uint8Array(frames.length),
    values.values,
  ];
  found.values.forEach((frame, row) => {
    if (isFilled[frame - first]++) {
      const message = `frame ${frame} has a second row, and no track tells the animals apart`;
      throw new ShohinError('choice-needed', message, { file, line: lines.values[row], hint: UNTRACKED_HINT });
    }
    rows.set(points.subarray(row * width, (row + 1) * width), (frame - first) * width);
  });
  return { ...samplesOf(rows, chosen, own?.animal), frames, mayLackFrames: 'after' };
}

async function readHdf5({ hdf5: file, path }: Source, options: PositionOptions): Promise<Samples> {
  const { shape } = await file.dataset('/tracks', 'numbers');
  const nodes = await file.texts('/node_names');
  const tracks = (await file.has('/track_names')) ? await file.texts('/track_names') : [];
  if (
    shape.length !== 4 ||
    shape[1] !== 2 ||
    shape[2] !== nodes.length ||
    (tracks.length > 0 && shape[0] !== tracks.length)
  ) {
    const expected = `[${tracks.length || 1} tracks, 2, ${nodes.length} nodes, frames]`;
    throw file.error(`/tracks has the shape [${shape.join(', ')}], and not ${expected}`, 'export the analysis as CSV');
  }
  if (tracks.length === 0 && shape[0] !== 1)
    throw file.error(`the file has ${shape[0]} animals, and no track tells them apart`, UNTRACKED_HINT);
  const animal =
    tracks.length > 0 || options.animal !== undefined ? chooseAnimal(path, tracks, options.animal) : undefined;
  const track = animal === undefined ? 0 : tracks.indexOf(animal);
  if (tracks.lastIndexOf(animal!) > track)
    throw file.error(`two tracks are called ${animal}`, 'give each a name of its own in SLEAP');
  const hasScores = (await file.entry('/point_scores'))?.shape.join() === [shape[0], shape[2], shape[3]].join();
  const all = nodes.flatMap((part, node) => [
    { part, coordinate: 'x', dataset: '/tracks', at: [track, 0, node] },
    { part, coordinate: 'y', dataset: '/tracks', at: [track, 1, node] },
    ...(hasScores ? [{ part, coordinate: 'score', dataset: '/point_scores', at: [track, node] }] : []),
  ]);
  const chosen = chooseBodyPart(path, all, options);
  const columns: Float64Array[] = [];
  for (const { dataset, at } of chosen.columns) columns.push(await file.numbers(dataset, at));
  const { length: width } = columns;
  const rows = new Float64Array(shape[3] * width).map((_, i) => columns[i % width][Math.floor(i / width)]);
  return { ...samplesOf(rows, chosen, animal), mayLackFrames: 'around' };
}

const common = { name: "SLEAP's", choices: ['series', 'animal'] } as const;

export const sleapCsvReader: Reader = {
  ...common,
  recognizes: (source) =>
    source.text?.lines.some(({ text }) => /frame.?idx/i.test(text) && /instance.?score/i.test(text)) ?? false,
  samples: readCsv,
};

export const sleapHdf5Reader: Reader = {
  ...common,
  recognizes: async (source) => source.isHdf5 && (await source.hdf5.has('/tracks')) && source.hdf5.has('/node_names'),
  samples: readHdf5,
};
