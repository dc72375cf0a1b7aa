// Times the engine's workflows as whole processes, in turns with an earlier commit and with any other command.
// usage: npm run bench -- engine [--against 'COMMAND {}'] [--repeats N] [--cpu] [--commit REVISION]
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { earlierBuild, earlierCommit, projectRoot } from '../support/earlier-build.mjs';
import { inTurns } from '../support/turns.mjs';

/** What each workflow must print. */
const ANSWERS = {
  start: '1',
  large: '480',
  arithmetic: '279898458.0885076',
  conditions: '800000',
  branches: '53999980',
  subjects: '148500000 36750000 16830000 9000000',
  trials: '300000',
  'csv-write': '1000000',
  'csv-read': '124999875000',
};
/** Counts that are run again at ten times the size, to see how memory grows. */
const GROWTH = { arithmetic: 3e6, conditions: 3e6, branches: 1e6, subjects: 1e6, trials: 3e5, 'csv-write': 5e5 };

const { values: options } = parseArgs({
  strict: false,
  options: { against: { type: 'string' }, cpu: { type: 'boolean' }, repeats: { type: 'string', default: '5' } },
});
const programIn = (root) => join(root, 'dist', 'run-workflow.js');
const [program, earlierProgram] = [projectRoot, earlierBuild()].map(programIn);
// With this set, Node reads certificates before it runs anything.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const folder = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
cpSync(fileURLToPath(new URL('.', import.meta.url)), folder, { recursive: true });

/** From the last line that bash's `times` prints: that of its children, in all their threads. */
function processorSeconds(stderr) {
  const spans = [...stderr.matchAll(/(\d+)m(\d+)[.,](\d+)s/g)].slice(-2);
  return spans.reduce((sum, [, minutes, whole, fraction]) => sum + 60 * minutes + Number(`${whole}.${fraction}`), 0);
}

/** With no `args`, `command` is a line for the shell. */
function timed(command, args, expected) {
  const where = { cwd: folder, env, encoding: 'utf8' };
  const start = performance.now();
  const { status, stdout, stderr } = options.cpu
    ? spawnSync('bash', ['-c', `${args.length > 0 ? '"$0" "$@"' : command} && times >&2`, command, ...args], where)
    : spawnSync(command, args, { ...where, shell: args.length === 0 });
  const seconds = options.cpu ? processorSeconds(stderr) : (performance.now() - start) / 1000;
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

const geometricMean = (numbers) => Math.exp(numbers.reduce((sum, value) => sum + Math.log(value), 0) / numbers.length);
const rounded = (value) => Number(value.toFixed(2));

async function measure(name) {
  const file = `${name}.bonsai`;
  const other = options.against?.includes('{}') ? options.against.replaceAll('{}', file) : `${options.against} ${file}`;
  const { ours, ...rivals } = await inTurns(
    {
      ...(options.against !== undefined && { other: () => timed(other, [], ANSWERS[name]) }),
      [earlierCommit]: () => timed(process.execPath, [earlierProgram, file], ANSWERS[name]),
      // Last, so that every side reads the whole file that this one writes.
      ours: () => timed(process.execPath, [program, file], ANSWERS[name]),
    },
    Number(options.repeats),
  );
  const ratios = Object.entries(rivals).map(([rival, seconds]) => [`× ${rival}`, rounded(seconds / ours)]);
  return { seconds: rounded(ours), MB: peakMegabytes(file), ...Object.fromEntries(ratios) };
}

try {
  const rows = {};
  for (const name of Object.keys(ANSWERS)) rows[name] = await measure(name);
  console.table(rows);
  for (const column of Object.keys(rows.start).filter((key) => key.startsWith('×'))) {
    const ratios = Object.values(rows).map((row) => row[column]);
    console.log(`${column}: geometric mean ${rounded(geometricMean(ratios))}, least ${Math.min(...ratios)}`);
  }
  const growth = Object.entries(GROWTH).map(([name, count]) => {
    const [small, large] = [count, 10 * count].map((size) => peakMegabytes(`${name}.bonsai`, ['-p', `Count=${size}`]));
    return [name, { elements: count, MB: small, 'MB at 10×': large, ratio: rounded(large / small) }];
  });
  console.table(Object.fromEntries(growth));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
