import { ShohinError } from '../../../support/errors.js';
import { chooseAnimal, listed } from '../choices.js';
import { NumberList } from '../number-list.js';
import type { PositionOptions, Reader, Samples } from '../reader.js';
import type { Source } from '../source.js';
import { holdsData, SEPARATORS } from '../text/header.js';
import { numberReader } from '../text/numbers.js';
import { cellsOf } from '../text/row.js';
import { Table } from '../text/table.js';
import { chooseBodyPart, type ChosenColumns, type PoseColumn, splitRows } from './body-parts.js';
import { dataFramesIn, openDataFrame } from './pandas.js';

/** DeepLabCut's own cut, `pcutoff`. */
const USUAL_CUT = 0.6;
/** The individual that holds the landmarks that occur once. */
const NO_ANIMAL = 'single';
/** What the PyTorch engine writes for an animal that is absent. */
const ABSENT = -1;
/** Four rows of names, and any empty ones among them. */
const MOST_HEADER_LINES = 8;
const KEYS = ['/df_with_missing', '/tracks', '/df_3d'];

interface Column extends PoseColumn {
  readonly index: number;
}

interface Chosen extends ChosenColumns<Column> {
  readonly animal?: string;
}

/** Each name is a scorer, an individual if there are several, a body part and a coordinate. */
function chooseColumns(file: string, names: readonly (readonly string[])[], options: PositionOptions): Chosen {
  const all = names.map((name, index) => ({
    animal: name.length > 3 ? name[1] : undefined,
    part: name.at(-2)!,
    coordinate: name.at(-1)!,
    index,
  }));
  if (names.some(({ length }) => length < 2) || !all.some(({ coordinate }) => coordinate === 'x'))
    throw new ShohinError('unknown-format', "the table's columns are not DeepLabCut's body parts and coordinates", {
      file,
    });
  const animals = [...new Set(all.flatMap(({ animal }) => (animal && animal !== NO_ANIMAL ? [animal] : [])))];
  const needsChoice = options.animal === undefined ? animals.length > 0 : options.animal !== NO_ANIMAL;
  const animal = needsChoice ? chooseAnimal(file, animals, options.animal) : options.animal;
  return {
    animal,
    ...chooseBodyPart(
      file,
      all.filter((column) => animal === undefined || column.animal === animal),
      options,
    ),
  };
}

function samplesOf(file: string, frames: Float64Array, rows: Float64Array, chosen: Chosen): Samples {
  const { axes, animal } = chosen;
  if (
    frames.length * chosen.columns.length !== rows.length ||
    !frames.every((frame, row) => Number.isInteger(frame) && frame > (frames[row - 1] ?? -1))
  )
    throw new ShohinError('bad-time', "the table's first column is not the frames' numbers, in order", { file });
  const { positions, confidence } = splitRows(rows, chosen);
  for (let at = 0; at < positions.length; at += axes.length) {
    const isAbsent =
      positions[at] === ABSENT &&
      positions[at + axes.length - 1] === ABSENT &&
      (confidence?.[at / axes.length] ?? ABSENT) === ABSENT;
    if (isAbsent) positions.fill(NaN, at, at + axes.length);
  }
  return {
    part: animal,
    axes,
    measures: axes.map(() => (confidence ? 'px' : '')),
    positions,
    frames,
    confidence: confidence && { values: confidence, usualCut: USUAL_CUT, isCutByDefault: true },
  };
}

/** Where the rows of names are: `scorer`, then maybe `individuals`, then `bodyparts` and `coords`. */
function headerOf(source: Source): { index: number; height: number; separator: string } | undefined {
  const lines = source.text?.lines ?? [];
  const index = lines.findIndex(({ text }) => /^\s*"?(scorer|individuals|bodyparts)\b/i.test(text));
  const height =
    lines.slice(index, index + MOST_HEADER_LINES).findIndex(({ text }) => /^\s*"?coords\b/i.test(text)) + 1;
  const separator = SEPARATORS.find((candidate) => lines[index + height - 1]?.text.includes(candidate));
  return index >= 0 && height >= 2 && separator !== undefined ? { index, height, separator } : undefined;
}

async function readCsv(source: Source, options: PositionOptions): Promise<Samples> {
  const { index, height, separator } = headerOf(source)!;
  const levels = source
    .text!.lines.slice(index, index + height)
    .map(({ text }) => cellsOf(text, separator))
    .filter(holdsData);
  if (!/^scorer/i.test(levels[0][0])) levels.unshift([]);
  const names = levels.at(-1)!.map((_, column) => levels.map((cells) => cells[column] ?? ''));
  for (const name of names) name.push(name.pop()!.toLowerCase());
  const header = names.map((name, column) => (column === 0 ? 'frame' : name.slice(-2).join('_')));
  const table = new Table(source, { separator, header, hasHeader: true, index, height });
  const chosen = chooseColumns(source.path, names.slice(1), options);
  const columns = chosen.columns.map((column) => column.index + 1);
  const read = numberReader(table, columns);
  const [frames, rows, values] = [new NumberList(), new NumberList(), new Float64Array(columns.length)];
  await table.forEachRow(Math.max(...columns), (row) => {
    for (let i = 0; i < columns.length; i++) values[i] = read(row, columns[i]);
    frames.push(read(row, 0));
    for (let i = 0; i < columns.length; i++) rows.push(values[i]);
  });
  return samplesOf(source.path, frames.values, rows.values, chosen);
}

async function readHdf5({ hdf5: file, path }: Source, options: PositionOptions): Promise<Samples> {
  const keys = await dataFramesIn(file);
  const key = keys.length === 1 ? keys[0] : KEYS.find((candidate) => keys.includes(candidate));
  if (key === undefined) throw file.error(`the file has several tables, and none is DeepLabCut's: ${listed(keys)}`);
  const frame = await openDataFrame(file, key);
  const chosen = chooseColumns(path, frame.columns, options);
  return samplesOf(path, await frame.index(), await frame.read(chosen.columns.map(({ index }) => index)), chosen);
}

const common = { name: "DeepLabCut's", choices: ['series', 'animal'] } as const;

export const deepLabCutCsvReader: Reader = {
  ...common,
  recognizes: (source) => headerOf(source) !== undefined,
  samples: readCsv,
};

export const deepLabCutHdf5Reader: Reader = {
  ...common,
  recognizes: async (source) => source.isHdf5 && (await dataFramesIn(source.hdf5)).length > 0,
  samples: readHdf5,
};
