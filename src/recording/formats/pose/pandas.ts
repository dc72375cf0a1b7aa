import type { Hdf5File } from '../hdf5/file.js';
import type { FieldPick } from '../hdf5/protocol.js';
import { parsePickle } from './pickle.js';

/** A DataFrame of numbers whose columns have names on several levels. */
export interface DataFrame {
  readonly columns: readonly (readonly string[])[];
  index(): Promise<Float64Array>;
  /** A row of these columns for each row. */
  read(columns: readonly number[]): Promise<Float64Array>;
}

const HINT = "give DeepLabCut's CSV file of the same video";

/** Stored with `format='table'`: a record a row, with the names in a pickle. */
async function tableFrame(file: Hdf5File, path: string): Promise<DataFrame> {
  const { fields = {} } = await file.dataset(path, 'records');
  const [columns, picks]: [string[][], FieldPick[]] = [[], []];
  for (const [field, count] of Object.entries(fields).filter(([name]) => name.startsWith('values_block_'))) {
    const names = parsePickle((await file.textAttribute(path, `${field}_kind`, true)) ?? '');
    const isName = (name: unknown): name is unknown[] =>
      Array.isArray(name) && name.every((level) => typeof level !== 'object');
    if (!Array.isArray(names) || names.length !== count || !names.every(isName))
      throw file.error(
        `the names of the columns of ${path} are in a pickle that is not a plain list of them, and a pickle is never run`,
        HINT,
      );
    names.forEach((name, index) => {
      columns.push((name as unknown[]).map(String));
      picks.push([field, index]);
    });
  }
  return {
    columns,
    index: () => file.fields(path, [['index', 0]]),
    read: (chosen) =>
      file.fields(
        path,
        chosen.map((column) => picks[column]),
      ),
  };
}

/** Stored in pandas' default format: each level's names, the columns' places among them, and one block of numbers. */
async function fixedFrame(file: Hdf5File, path: string): Promise<DataFrame> {
  const depth = (await file.numberAttribute(path, 'block0_items_nlevels')) ?? 0;
  const { shape } = await file.dataset(`${path}/block0_values`, 'numbers');
  if ((await file.numberAttribute(path, 'nblocks')) !== 1 || shape.length !== 2 || depth > 4)
    throw file.error(`${path} is not one block of numbers`, HINT);
  const levels: string[][] = [];
  for (let level = 0; level < depth; level++) {
    const names = await file.texts(`${path}/block0_items_level${level}`);
    levels.push(Array.from(await file.numbers(`${path}/block0_items_label${level}`), (place) => names[place]));
  }
  if (levels.some((names) => names.length !== shape[1] || names.includes(undefined!)))
    throw file.error(`the names of the columns of ${path} are damaged`, HINT);
  return {
    columns: (levels[0] ?? []).map((_, column) => levels.map((names) => names[column])),
    index: () => file.numbers(`${path}/axis1`),
    async read(chosen) {
      const all = await file.numbers(`${path}/block0_values`);
      const { length } = chosen;
      return new Float64Array(shape[0] * length).map(
        (_, i) => all[Math.floor(i / length) * shape[1] + chosen[i % length]],
      );
    },
  };
}

/** The paths of the DataFrames at the top of a file. */
export async function dataFramesIn(file: Hdf5File): Promise<string[]> {
  const paths: string[] = [];
  for (const path of (await file.children('/')).map((name) => `/${name}`)) {
    if (
      (await file.entry(path))?.kind === 'group' &&
      (await file.textAttribute(path, 'pandas_type'))?.startsWith('frame')
    )
      paths.push(path);
  }
  return paths;
}

export async function openDataFrame(file: Hdf5File, path: string): Promise<DataFrame> {
  return (await file.has(`${path}/table`)) ? tableFrame(file, `${path}/table`) : fixedFrame(file, path);
}
