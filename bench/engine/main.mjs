// Times the engine's workflows as whole processes, against Bonsai's recorded times or another command in the same run.
// usage: npm run bench -- engine [--against 'COMMAND {}'] [--repeats N]
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

/** Bonsai 2.9 as a bare player on .NET 10, on two cores of an AMD EPYC: seconds, and what the workflow prints. */
const BONSAI = {
  start: [0.34, '1'],
  large: [1.37, '480'],
  arithmetic: [1.69, '279898458.0885076'],
  conditions: [1.29, '800000'],
  branches: [1.99, '53999980'],
  subjects: [1.14, '148500000 36750000 16830000 9000000'],
  trials: [1.29, '300000'],
  'csv-write': [1.72, '1000000'],
  'csv-read': [1.71, '124999875000'],
};
/** Counts that are run again at ten times the size, to see how memory grows. */
const GROWTH = { arithmetic: 3e6, conditions: 3e6, branches: 1e6, subjects: 1e6, trials: 3e5, 'csv-write': 5e5 };

const { values: options } = parseArgs({
  strict: false,
  options: { against: { type: 'string' }, repeats: { type: 'string', default: '5' } },
});
const program = fileURLToPath(new URL('../../dist/run-workflow.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
cpSync(fileURLToPath(new URL('.', import.meta.url)), folder, { recursive: true });

function timed(command, args, expected) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: folder, encoding: 'utf8', shell: !args.length });
  const seconds = (performance.now() - start) / 1000;
  const printed = stdout.trim().split(/\s+/).join(' ');
  if (status !== 0 || printed !== expected)
    throw new Error(`${command} printed "${printed}", not "${expected}"\n${stderr}`);
  return seconds;
}

function peakMegabytes(file, args = []) {
  const probe = ['--require', join(folder, 'report-memory.cjs')];
  const { status, stderr } = spawnSync(process.execPath, [...probe, program, file, ...args], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return Math.round(Number(stderr) / 1024);
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const geometricMean = (numbers) => Math.exp(numbers.reduce((sum, value) => sum + Math.log(value), 0) / numbers.length);
const rounded = (value) => Number(value.toFixed(2));

function measure(name) {
  const [recorded, expected] = BONSAI[name];
  const file = `${name}.bonsai`;
  const other = options.against?.includes('{}') ? options.against.replaceAll('{}', file) : `${options.against} ${file}`;
  const [ours, theirs] = [[], []];
  // In turns, so that both meet the same noise.
  for (let round = 0; round < Number(options.repeats); round++) {
    ours.push(timed(process.execPath, [program, file], expected));
    if (options.against !== undefined) theirs.push(timed(other, [], expected));
  }
  const seconds = median(ours);
  const beside =
    theirs.length === 0 ? {} : { 'other, s': rounded(median(theirs)), '× other': rounded(median(theirs) / seconds) };
  return { seconds: rounded(seconds), MB: peakMegabytes(file), '× recorded': rounded(recorded / seconds), ...beside };
}

try {
  const rows = Object.fromEntries(Object.keys(BONSAI).map((name) => [name, measure(name)]));
  console.table(rows);
  for (const column of Object.keys(rows.start).filter((key) => key.startsWith('×'))) {
    const ratios = Object.values(rows).map((row) => row[column]);
    console.log(
      `${column}: geometric mean ${rounded(geometricMean(ratios))} (target 2), least ${Math.min(...ratios)} (target 1)`,
    );
  }
  const growth = Object.entries(GROWTH).map(([name, count]) => {
    const [small, large] = [count, 10 * count].map((size) => peakMegabytes(`${name}.bonsai`, ['-p', `Count=${size}`]));
    return [name, { elements: count, MB: small, 'MB at 10×': large, ratio: rounded(large / small) }];
  });
  console.table(Object.fromEntries(growth));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
