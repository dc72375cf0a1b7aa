// What a batch gains from a second core, what it adds to a job, and how long `status` takes on many jobs.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../support/earlier-build.mjs';
import { inTurns, secondsOf } from '../support/turns.mjs';

const JOBS = 8;
const MANY_JOBS = 10_000;

const cwd = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
const out = join(cwd, 'out');
const command = (name, args) => secondsOf([join(projectRoot, 'dist', `${name}.js`), ...args], { cwd });
const workflow = join(cwd, 'sum.bonsai');
const SIZES = { long: 40_000_000, short: 1 };

function batch(size, parallel) {
  rmSync(out, { recursive: true, force: true });
  const sweep = `Count=${Array.from({ length: JOBS }, (_, index) => size + index).join()}`;
  return command('shohin', ['batch', workflow, '--out', out, '--sweep', sweep, '--parallel', String(parallel)]);
}

const alone = (size) => command('run-workflow', [workflow, '-p', `Count=${size}`]);

/** One finished job, copied: running that many would take half an hour. */
function multiply() {
  const plan = JSON.parse(readFileSync(join(out, 'batch.json'), 'utf8'));
  const [job] = plan.jobs;
  plan.jobs = Array.from({ length: MANY_JOBS }, (_, index) => ({ ...job, name: `copy-${index}` }));
  for (const { name } of plan.jobs) cpSync(join(out, 'jobs', job.name), join(out, 'jobs', name), { recursive: true });
  writeFileSync(join(out, 'batch.json'), JSON.stringify(plan));
}

try {
  cpSync(join(projectRoot, 'bench', 'batch', 'sum.bonsai'), workflow);
  const long = await inTurns({ one: () => batch(SIZES.long, 1), two: () => batch(SIZES.long, 2) }, 2);
  const short = await inTurns({ batch: () => batch(SIZES.short, 1) / JOBS, alone: () => alone(SIZES.short) });
  multiply();
  const { status } = await inTurns({ status: () => command('shohin', ['batch', 'status', out]) }, 3);
  const row = (value, target) => ({ measured: +value.toFixed(2), target });
  console.table({
    [`two cores against one, on jobs of ${(long.one / JOBS).toFixed(1)} s`]: row(long.one / long.two, 'at least 1.7'),
    'seconds that a job takes over run-workflow': row(short.batch - short.alone, 'under 0.3'),
    [`seconds for the status of ${MANY_JOBS} jobs`]: row(status, 'under 2'),
  });
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
