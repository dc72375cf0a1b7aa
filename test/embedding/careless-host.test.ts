import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { map } from 'rxjs';
import { loadWorkflow, type Run } from 'shohin';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { node, output, range, workflow } from '../support/workflows.js';
import { timer, typedSubject } from '../testing/rig.js';

describe('a host that never stops its run', () => {
  it.each([
    ['reaches its end', 'push();'],
    ['exits', 'push(); process.exit(0);'],
    ['throws', 'push(); throw new Error();'],
    ['is killed', "push(); process.kill(process.pid, 'SIGKILL');"],
    ['exits from a listener', 'run.output.subscribe((value) => value === 49 && process.exit(0)); push();'],
  ])('has every row in the file when it %s', (_, ending) => {
    const cwd = scratch({
      'log.bonsai': workflow([
        typedSubject('In', 'Int32'),
        node('io:CsvWriter', { FileName: 'log.csv', Overwrite: true }),
        output,
      ]),
      'log.csv': 'old\n'.repeat(100),
      'host.mjs': `
        import { loadWorkflow } from '${pathToFileURL(join(projectRoot, 'dist/index.js'))}';
        const run = (await loadWorkflow('log.bonsai')).createRun().start();
        const push = () => { for (let at = 0; at < 50; at++) run.subject('In').next(at); };
        ${ending}`,
    });
    spawnSync(process.execPath, ['host.mjs'], { cwd });
    const rows = readFileSync(join(cwd, 'log.csv'), 'utf8').trimEnd().split(/\r?\n/);
    expect(rows).toEqual(Array.from({ length: 50 }, (_, at) => String(at)));
  });
});

describe("a listener's exception", () => {
  const fail = (): never => {
    throw new Error('from a listener');
  };

  it.each<[string, (run: Run) => unknown]>([
    ['complete', (run) => run.output.subscribe({ complete: fail })],
    ['an async next', (run) => run.output.subscribe(async () => fail())],
    ['next, after an operator', (run) => run.output.pipe(map(String)).subscribe(fail)],
    ['next, which has stopped the run', (run) => run.output.subscribe(() => (void run.stop(), fail()))],
    ['an operator', (run) => run.output.pipe(map(fail)).subscribe()],
  ])('in %s fails that run alone', async (_, listen) => {
    const run = (await loadWorkflow(workflow([range(0, 3), output]))).createRun();
    listen(run);
    await expect(run.start().done).rejects.toThrow('from a listener');
  });
});

it('has a run wait for a slow loop over its output, and drops nothing', async () => {
  const run = (await loadWorkflow(workflow([timer('PT0S', 'PT0.001S'), output]))).createRun({ virtualTime: true });
  let [given, taken] = [0, 0];
  run.output.subscribe(() => given++);
  for await (const value of run) {
    if (value !== taken++ || taken === 200_000) break;
    if (taken > 1) continue;
    for (let before = -1; before !== given && given < 1e6; await sleep(50)) before = given;
    expect(given).toBeLessThan(100_000);
  }
  expect(taken).toBe(200_000);
});
