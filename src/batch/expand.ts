import { dirname, resolve } from 'node:path';
import { ShohinError } from '../support/errors.js';
import type { JobTable } from './job-table.js';
import type { Values } from './records.js';
import { hashOf } from './stamps.js';

export const MAX_JOBS = 100_000;

/** One property of one job, and where the user wrote it. */
export interface Given {
  readonly name: string;
  readonly text: string;
  /** What a relative path starts from. */
  readonly folder: string;
  readonly place?: { readonly file: string; readonly line: number };
  readonly hasDecimalCommas?: boolean;
}

export interface Variation {
  readonly table: JobTable | undefined;
  readonly sweeps: ReadonlyMap<string, readonly string[]>;
  /** For every job. A filled cell of the table wins over them. */
  readonly common: Values;
}

export interface Combination {
  readonly name: string;
  readonly values: readonly Given[];
  /** How many earlier jobs have the same values. */
  readonly repeat: number;
}

/** Every row with every value of every sweep. */
export function combinationsOf({ table, sweeps, common }: Variation): Combination[] {
  const twice = [...sweeps.keys()].find((name) => Object.hasOwn(common, name) || table?.columns.includes(name));
  if (twice !== undefined) throw new ShohinError('bad-jobs', `${twice} is swept, so it cannot also be set`);
  const total = [...sweeps.values()].reduce((product, { length }) => product * length, table?.rows.length ?? 1);
  if (total > MAX_JOBS) throw new ShohinError('limit', `that is ${total} jobs, and the limit is ${MAX_JOBS}`);

  const typed = (name: string, text: string): Given => ({ name, text, folder: process.cwd() });
  let varied = table === undefined ? [[]] : rowsOf(table);
  for (const [name, texts] of sweeps)
    varied = varied.flatMap((row) => texts.map((text) => [...row, typed(name, text)]));

  const shared = Object.entries(common).map(([name, text]) => typed(name, text));
  const seen = new Map<string, number>();
  return varied.map((own) => {
    const pairs = own.map(({ name, text }) => JSON.stringify([name, text])).sort();
    const key = pairs.join();
    const repeat = seen.get(key) ?? 0;
    seen.set(key, repeat + 1);
    const rest = shared.filter(({ name }) => !own.some((value) => value.name === name));
    return { name: folderName(own, `${key}${repeat}`), values: [...own, ...rest], repeat };
  });
}

function rowsOf({ file, rows, hasDecimalCommas }: JobTable): Given[][] {
  const folder = dirname(resolve(file));
  return rows.map(({ line, cells }) =>
    Array.from(cells, ([name, text]) => ({ name, text, folder, place: { file, line }, hasDecimalCommas })),
  );
}

/** Readable, and safe on any file system and in any shell. A file is often known by its folder. */
function folderName(values: readonly Given[], identity: string): string {
  const endOf = (text: string): string[] =>
    text
      .replace(/\.[a-z]\w*$/i, '')
      .split(/[\\/]/)
      .slice(-2);
  const words = values
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ text }) => endOf(text))
    .map((word) => word.replace(/[^a-z\d]+/gi, '_').slice(0, 20));
  const readable = [...new Set(words)].join('-').replace(/^[-_]+/, '');
  return `${readable.slice(0, 48) || 'job'}-${hashOf(identity).slice(0, 12)}`;
}
