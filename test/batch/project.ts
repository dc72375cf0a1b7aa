import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { vi } from 'vitest';
import { scratch } from '../support/scratch.js';
import { externalize, op, range, workflow } from '../support/workflows.js';

/** Reads its input, misbehaves as its note says, and writes a summary. It lists its runs in runs.txt. */
const WORK = `
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { defineOperator, property, Types } from 'shohin';

const path = property(Types.String, '', 'A file.', { path: true });
const own = (name) => new URL('../' + name, import.meta.url);
export const Work = defineOperator({
  name: 'Work',
  summary: 'Works.',
  properties: {
    Input: path,
    Summary: path,
    Gain: property(Types.Double, 1, 'A factor.'),
    Note: property(Types.String, '', 'What to do.'),
  },
  inputs: 1,
  transform(value, { Input, Summary, Gain, Note }) {
    appendFileSync(own('runs.txt'), [Gain, Note].join(' ').trim() + '\\n');
    if (Note === 'abort') process.abort();
    if (Note === 'exit') process.exit(0);
    if (Note === 'hang') for (writeFileSync(own('hanging'), String(process.pid)); !existsSync(own('mended')); );
    const product = (Input ? readFileSync(Input).length : 1) * Gain;
    writeFileSync(Summary, JSON.stringify({ product, Note, cores: [process.env.SHOHIN_CORES], nested: { no: 1 } }));
    return value;
  },
});
`;

const NAMES = ['Input', 'Summary', 'Gain', 'Note'];

export function labProject(files: Record<string, string | Uint8Array> = {}) {
  const folder = scratch({
    'Extensions/work.mjs': WORK,
    'work.bonsai': workflow(
      [range(0, 1), op('lab:Work'), ...NAMES.map((name) => externalize(name))],
      [[0, 1], ...NAMES.map((_, index): [number, number, number] => [index + 2, 1, index + 2])],
    ),
    ...files,
  });
  const read = (...path: string[]) => readFileSync(join(folder, ...path), 'utf8');
  return {
    folder,
    read,
    results: (out = 'out') =>
      Papa.parse<Record<string, string>>(read(out, 'results.csv'), { header: true, skipEmptyLines: true }).data,
    /** The jobs that have run since the last call. */
    runs() {
      const runs = existsSync(join(folder, 'runs.txt')) ? read('runs.txt').split('\n').slice(0, -1).sort() : [];
      rmSync(join(folder, 'runs.txt'), { force: true });
      return runs;
    },
    /** The process of the job that hangs. */
    async hanging() {
      const pid = await vi.waitFor(() => Number(read('hanging').match(/\d+/)![0]), { timeout: 100_000 });
      rmSync(join(folder, 'hanging'));
      return pid;
    },
  };
}
