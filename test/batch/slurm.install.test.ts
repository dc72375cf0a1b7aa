import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it, vi } from 'vitest';
import { project } from '../environment/support/project.js';
import { runCommand } from '../support/command.js';
import { needsProgram, needsShared, projectRoot } from '../support/requirements.js';
import { op, range, workflow } from '../support/workflows.js';
import { labProject } from './project.js';

let started;
afterAll(async () => (await started)?.stop());

/** A real Slurm, whose arrays have at most three tasks. It lives in a network namespace, which commands enter. */
async function startSlurm(tool) {
  const holder = spawn(tool, ['sh', '-c', 'echo $$ $SLURM_CONF; read -r line'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const failed = once(holder, 'exit').then(() => Promise.reject(new Error('Slurm did not start')));
  const [pid, SLURM_CONF] = String(await Promise.race([once(holder.stdout, 'data'), failed]))
    .trim()
    .split(' ');
  const run = (command, args, cwd?) =>
    new Promise<{ code; stdout: string; stderr: string }>((resolve) => {
      const options = { cwd, env: { ...process.env, SLURM_CONF } };
      execFile('nsenter', [`--net=/proc/${pid}/ns/net`, command, ...args], options, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      );
    });
  appendFileSync(SLURM_CONF, 'MaxArraySize=3\nKillWait=5\n');
  await run('scontrol', ['reconfigure']);
  return {
    run,
    shohin: ({ folder }, ...args) =>
      run(process.execPath, [join(projectRoot, 'dist/shohin.js'), 'batch', ...args], folder),
    stop: () => (holder.stdin.end('\n'), failed.catch(() => undefined)),
  };
}

function slurmFor(context): ReturnType<typeof startSlurm> {
  for (const program of ['slurmctld', 'sbatch', 'nsenter']) needsProgram(context, program);
  const tool = needsShared(context, 'tools', 'with-slurm');
  return (started ??= startSlurm(tool));
}

const eventually = (check) => vi.waitFor(check, { timeout: 200_000, interval: 500 });

it('gives the results of a local batch, with a failing job and more jobs than tasks', async (context) => {
  const slurm = await slurmFor(context);
  const lab = labProject({
    'jobs.csv': 'Input,Note\n"a \'b\', $HOME.txt",`id` $(id)\nabsent.txt,\n',
    "a 'b', $HOME.txt": '12',
  });
  const args = ['work.bonsai', '--jobs', 'jobs.csv', '--sweep', 'Gain=1,2,3,4', '--out'];
  const out = `it's "100%j" $done`;
  const { code, stderr } = await slurm.shohin(lab, ...args, out, '--slurm', '--wait', '--', '-p', 'main', '--time=5');
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/8 jobs as Slurm's array \d+ of 3 tasks[^]*4 done, 4 failed/),
  ]);
  expect((await runCommand('shohin', ['batch', ...args, 'local'], { cwd: lab.folder })).code).toBe(1);
  expect(lab.results(out)).toEqual(lab.results('local'));
  expect(JSON.parse(lab.read(out, lab.results(out)[3].job, 'summary.json'))).toMatchObject({
    product: 8,
    Note: '`id` $(id)',
    cores: ['1'],
  });
  expect(readdirSync(join(lab.folder, out, 'slurm')).sort()).toEqual(['1-0.log', '1-1.log', '1-2.log', '1-gather.log']);
  expect(lab.read(out, 'slurm/1-gather.log')).toContain('4 done, 4 failed');
});

it('holds the folder while it is queued, says that a job was cancelled, and resumes', async (context) => {
  const slurm = await slurmFor(context);
  const lab = labProject();
  const args = ['work.bonsai', '--out', 'out', '--sweep', 'Note=hang,b,c,after'];
  const submitted = await slurm.shohin(lab, ...args, '--slurm');
  expect(submitted.code).toBe(0);
  await lab.hanging();
  const status = async () => (await slurm.shohin(lab, 'status', 'out')).stdout;
  await eventually(async () => expect(await status()).toContain('2 done, 1 running, 1 waiting'));
  expect(await slurm.shohin(lab, ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("in use by Slurm's"),
  });

  await slurm.run('scancel', [/array (\d+)/.exec(submitted.stderr)![1]]);
  await eventually(async () => expect(await status()).toMatch(/2 done, 1 failed, 1 not run.\n$/));
  expect(await status()).toMatch(/Note=hang\n {2}Slurm cancelled it\n {2}log: .*job.log/);
  expect(lab.results().map(({ status }) => status)).toEqual(['failed', 'done', 'done', 'failed']);

  lab.runs();
  writeFileSync(join(lab.folder, 'mended'), '');
  expect((await slurm.shohin(lab, ...args, '--slurm', '--wait')).code).toBe(0);
  expect(lab.runs()).toEqual(['1 after', '1 hang']);
});

it('does in a requeued task only what was not done', async (context) => {
  const slurm = await slurmFor(context);
  const lab = labProject();
  const { stderr } = await slurm.shohin(lab, 'work.bonsai', '--out', 'out', '--sweep', 'Note=a,b,c,hang', '--slurm');
  const task = `${/array (\d+)/.exec(stderr)![1]}_0`;
  await lab.hanging();
  await slurm.run('scontrol', ['requeue', task]);
  await eventually(async () =>
    expect((await slurm.run('squeue', ['-h', '-o%T', '-j', task])).stdout).toBe('PENDING\n'),
  );
  writeFileSync(join(lab.folder, 'mended'), '');
  // Slurm would hold it back for two minutes.
  await slurm.run('scontrol', ['update', `JobId=${task}`, 'StartTime=now']);
  await eventually(() => expect(lab.results().map(({ status }) => status)).toEqual(['done', 'done', 'done', 'done']));
  expect(lab.runs()).toEqual(['1 a', '1 b', '1 c', '1 hang', '1 hang']);
});

it("runs every job on the shohin and the packages that the project's environment pins", async (context) => {
  const slurm = await slurmFor(context);
  const pinned = '.bonsai/node_modules/shohin';
  const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
  const lab = project({
    'task.bonsai': workflow([range(0, 1), op('lab:Greet')], undefined, { lab: 'Lab.Ops;assembly=Lab.Ops' }),
    [`${pinned}/package.json`]: JSON.stringify({ ...manifest, version: '9.0.0' }),
    '.bonsai/node_modules/lab-ops/index.js': `import { defineOperator } from 'shohin';
      const transform = (value) => (console.log('from lab-ops, in ' + process.argv[1]), value);
      export const Greet = defineOperator({ name: 'Greet', summary: 'Greets.', inputs: 1, transform });`,
  });
  cpSync(join(projectRoot, 'dist'), lab.path(`${pinned}/dist`), { recursive: true });
  symlinkSync(join(projectRoot, 'node_modules'), lab.path(`${pinned}/node_modules`));
  for (const [out, ...where] of [['local'], ['cluster', '--slurm', '--wait']]) {
    const { code, stderr } = await slurm.shohin(lab, 'task.bonsai', '--out', out, ...where);
    expect(code, stderr).toBe(0);
    const job = join(out, 'jobs', readdirSync(lab.path(`${out}/jobs`))[0]);
    expect(JSON.parse(lab.read(`${job}/job.json`)).shohin).toBe('9.0.0');
    expect(lab.read(`${job}/job.log`)).toContain(`from lab-ops, in ${lab.path(pinned)}`);
  }
});

it("passes on sbatch's refusal, and leaves the folder free", async (context) => {
  const slurm = await slurmFor(context);
  const lab = labProject();
  const refused = await slurm.shohin(lab, 'work.bonsai', '--out', 'out', '--slurm', '--', '--partition=none');
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/sbatch failed: .*invalid partition/) });
  expect((await slurm.shohin(lab, 'work.bonsai', '--out', 'out')).code).toBe(0);
});
