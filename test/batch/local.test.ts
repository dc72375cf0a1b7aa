import { cpSync, existsSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { runCommand, startCommand } from '../support/command.js';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { externalize, node, op, range, workflow } from '../support/workflows.js';
import { labProject } from './project.js';

const ARGS = ['batch', 'work.bonsai', '--out', 'out'];
const batch = ({ folder }, ...args) => runCommand('shohin', [...ARGS, ...args], { cwd: folder });
const status = ({ folder }) => runCommand('shohin', ['batch', 'status', 'out'], { cwd: folder });

it('multiplies rows by sweeps, and does again only what failed or no longer holds', async () => {
  const awkward = process.platform === 'win32' ? "a b,'$HOME'.txt" : 'a b,"$HOME".txt';
  const lab = labProject({
    'lists/jobs.csv': `Input,Note\r\n"${awkward.replaceAll('"', '""')}",=1+1\r\nlate.txt,\r\n`,
    [`lists/${awkward}`]: '123',
  });
  const run = (sweep) => batch(lab, '--jobs', 'lists/jobs.csv', '--sweep', `Gain=${sweep}`, '--plot', 'product');
  expect(await run('-2')).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('1 done, 1 failed') });
  const [done, failed] = lab.results();
  expect(done).toEqual({
    Input: awkward,
    Note: "'=1+1",
    Gain: '-2',
    status: 'done',
    product: '-6',
    job: done.job,
    error: '',
  });
  expect(failed).toMatchObject({ status: 'failed', product: '', error: expect.stringContaining('no such file') });
  expect(JSON.parse(lab.read('out', done.job, 'summary.json')).Note).toBe('=1+1');
  expect(JSON.parse(lab.read('out', done.job, 'job.json'))).toMatchObject({
    format: 1,
    seed: 0,
    workflowHash: expect.stringMatching(/^[\da-f]{64}$/),
    inputs: [{ path: join(lab.folder, 'lists', awkward), size: 3 }],
  });
  expect(await status(lab)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(join('out', failed.job, 'job.log')),
  });
  lab.runs();

  writeFileSync(join(lab.folder, 'lists/late.txt'), '1');
  expect((await run('5,-2')).code).toBe(0);
  expect(lab.runs()).toEqual(['-2', '5', '5 =1+1']);
  expect(lab.read('out/results.svg')).toContain('product against Gain');

  utimesSync(join(lab.folder, 'lists/late.txt'), 1, 1);
  rmSync(join(lab.folder, 'lists', awkward));
  expect((await status(lab)).stdout).toMatch(/2 outdated: .*late.txt has changed/);
  expect((await run('-2')).code).toBe(1);
  expect(lab.runs()).toEqual(['-2', '-2 =1+1']);
  expect(JSON.parse(lab.read('out', done.job.replace('jobs', 'earlier'), 'summary.json')).product).toBe(-6);
});

it('does a job again when an extension or the seed has changed, and not otherwise', async () => {
  const lab = labProject({ 'Extensions/helpers/used.mjs': '' });
  const runsOf = async (...args) => [(await batch(lab, ...args)).code, ...lab.runs()];
  expect([await runsOf(), await runsOf(), await runsOf('--seed', '3')]).toEqual([[0, '1'], [0], [0, '1']]);
  writeFileSync(join(lab.folder, 'Extensions/helpers/used.mjs'), '// new');
  expect((await status(lab)).stdout).toContain('used.mjs has changed');
  expect(await runsOf('--seed', '3')).toEqual([0, '1']);
});

it('fails only the job that crashes, leaves early or hangs', async () => {
  const lab = labProject();
  expect((await batch(lab, '--sweep', 'Note=abort,exit,well')).code).toBe(1);
  expect(lab.results().map(({ status, error }) => error || status)).toEqual([
    expect.stringMatching(/^its process/),
    "its process exited with code 0 before the run's end",
    'done',
  ]);
  expect((await batch(lab, '--sweep', 'Note=hang,well', '--timeout', '1s')).code).toBe(1);
  expect(lab.results().map(({ status, error }) => error || status)).toEqual(['it passed its timeout of 1 s', 'done']);
});

// Windows has no signal that one process can send another.
describe.each(process.platform === 'win32' ? ['SIGKILL'] : ['SIGKILL', 'SIGINT'])('after %s', (signal) => {
  it('leaves no process, lets no second batch in before, and resumes', async () => {
    const lab = labProject();
    const args = ['--sweep', 'Note=first,hang,last', '--parallel', '1'];
    const { child, ended } = startCommand('shohin', [...ARGS, ...args], { cwd: lab.folder });
    const job = await lab.hanging();
    expect(await batch(lab, ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining('in use by another') });
    expect((await status(lab)).stdout).toContain('1 done, 1 running, 1 waiting');
    child.kill(signal as NodeJS.Signals);
    expect((await ended).code).toBe(signal === 'SIGINT' ? 130 : null);
    await vi.waitFor(() => expect(isRunning(job)).toBe(false), { timeout: 20_000 });
    expect((await status(lab)).stdout).toContain('1 done, 1 failed, 1 not run');
    lab.runs();
    writeFileSync(join(lab.folder, 'mended'), '');
    expect((await batch(lab, ...args)).code).toBe(0);
    expect(lab.runs()).toEqual(['1 hang', '1 last']);
  });
});

function isRunning(pid) {
  try {
    return (
      process.kill(pid, 0) && !(process.platform === 'linux' && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')))
    );
  } catch {
    return false;
  }
}

it("moves a path that the file fixes into each job's folder", async () => {
  const folder = scratch({
    'work.bonsai': workflow([
      range(7, 1),
      '<Expression xsi:type="io:CsvWriter"><io:FileName>logs\\n.csv</io:FileName></Expression>',
    ]),
  });
  expect((await batch({ folder })).code).toBe(0);
  const [job] = readdirSync(join(folder, 'out/jobs'));
  expect(readFileSync(join(folder, 'out/jobs', job, 'logs/n.csv'), 'utf8').trim()).toBe('7');
  expect(existsSync(join(folder, 'logs'))).toBe(false);
});

it('sets aside what a failed job wrote outside its folder, and lets it write nothing else there', async () => {
  const writers = [node('io:CsvWriter', { Append: true }), node('io:CsvWriter', { FileName: 'all.csv' })];
  const nodes = [
    ...['early.txt', 'late.txt'].map((Path) => op('io:ReadAllText', { Path })),
    op('rx:Concat'),
    ...writers,
  ];
  const edges: [number, number, number?][] = [
    [0, 2],
    [1, 2, 2],
    [2, 3],
    [3, 4],
    [5, 3, 2],
  ];
  const folder = scratch({
    'work.bonsai': workflow([...nodes, externalize('FileName')], edges),
    'early.txt': 'early',
  });
  expect((await batch({ folder }, '-p', 'FileName=a.csv')).code).toBe(1);
  writeFileSync(join(folder, 'late.txt'), 'late');
  expect((await batch({ folder }, '-p', 'FileName=a.csv')).code).toBe(0);
  const written = readdirSync(folder).filter((name) => name.includes('.csv'));
  expect(written.map((name) => [name, ...readFileSync(join(folder, name), 'utf8').match(/\w+/g)!])).toEqual([
    ['a.csv', 'early', 'late'],
    ['a.csv.unfinished-2', 'early'],
  ]);
});

it.skipIf(process.platform === 'win32')('ends the programs of a job that it stops', async () => {
  const program = op('io:StartProcess', { FileName: '/bin/sh', Arguments: '-c "echo $$ > hanging; exec sleep 100"' });
  const lab = labProject({ 'work.bonsai': workflow([program]) });
  const { child } = startCommand('shohin', ARGS, { cwd: lab.folder });
  const pid = await lab.hanging();
  child.kill('SIGTERM');
  await vi.waitFor(() => expect(isRunning(pid)).toBe(false), { timeout: 20_000 });
});

it('refuses a folder that holds other results, and leaves it as it was', async () => {
  const lab = labProject({ 'out/results.csv': 'mine' });
  expect(await batch(lab)).toMatchObject({ code: 2, stderr: expect.stringContaining('has results.csv') });
  expect(readdirSync(join(lab.folder, 'out'))).toEqual(['results.csv']);
});

it('never takes the address of a share for a local folder', async () => {
  const lab = labProject();
  const { code, stderr } = await batch(lab, '--out', 'smb://nas/out');
  expect([code, stderr]).toEqual([2, expect.stringContaining('smb://nas/out: it is an address')]);
});

it('opens a batch of format 1, and refuses a later one', async () => {
  const folder = scratch();
  cpSync(join(projectRoot, 'test/batch/fixtures/format-1'), folder, { recursive: true });
  const { stdout } = await status({ folder });
  expect(stdout).toContain('2 jobs: 1 done, 1 failed.');
  expect(stdout).toMatch(/failed: By=0\n.*by zero/);
  writeFileSync(join(folder, 'out/batch.json'), '{"format":2,"shohin":"9.0.0"}');
  expect(await status({ folder })).toMatchObject({ code: 2, stderr: expect.stringContaining('it has format 2') });
});
