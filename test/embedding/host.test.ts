import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { node, op, output } from '../support/workflows.js';
import { delay, expression, rig, subject, timer, typedSubject } from '../testing/rig.js';

const session = rig(
  [typedSubject('In', 'Int32'), expression('60 / it'), subject('Out', 'Replay'), delay('PT1H')],
  [timer('PT1H', 'PT1H'), output],
);
const logging = rig(
  [typedSubject('In', 'Int32'), node('io:CsvWriter', { FileName: 'LOG.csv', Append: true })],
  [op('io:ReadLine')],
);

/** Runs `program` in a process of its own, which must then end by itself, having printed only what it returns. */
async function host(program: string) {
  const folder = scratch({
    'rig/session.bonsai': session,
    'rig/logging.bonsai': logging,
    'rig/log.csv': '',
    'host.mjs': `
      import { loadWorkflow } from '${pathToFileURL(join(projectRoot, 'dist/index.js'))}';
      console.log(JSON.stringify(await (async () => { ${program} })()));`,
  });
  const { stdout, stderr } = await promisify(execFile)(process.execPath, ['--expose-gc', 'host.mjs'], { cwd: folder });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

it('10,000 runs leave no memory, timer or handle behind, however they end', async () => {
  const left = await host(`
    const { readdirSync } = await import('node:fs');
    const [session, logging] = await Promise.all(['session', 'logging'].map((name) => loadWorkflow('rig/' + name + '.bonsai')));
    const { signal } = new AbortController();
    const watched = [];
    async function cycle(count) {
      for (let id = 0; id < count; id++) {
        const run = (id % 20 === 0 ? logging : session).createRun({ signal });
        run.subject('In').subscribe(() => undefined);
        run.start().subject('In').next(id % 3);
        if (id % 100 < 3) watched.push(new WeakRef(run));
        await run.stop();
      }
    }
    async function state() {
      await new Promise(setImmediate);
      gc();
      const files = process.platform === 'win32' ? 0 : readdirSync('/dev/fd').length;
      return { heap: process.memoryUsage().heapUsed, resources: process.getActiveResourcesInfo().length, files };
    }
    await cycle(3000);
    const before = await state();
    await cycle(10000);
    const after = await state();
    return {
      bytesEach: (after.heap - before.heap) / 10000,
      resources: after.resources - before.resources,
      files: after.files - before.files,
      runs: watched.filter((run) => run.deref()).length,
    };`);
  expect(left).toMatchObject({ resources: 0, files: 0, runs: 0 });
  expect(left.bytesEach).toBeLessThan(100);
});

it('the library leaves the process alone: no exit, no output, no signals, no other folder', async () => {
  const { before, during, outcomes } = await host(`
    const state = () => [process.cwd(), process.exitCode, process.eventNames().map((name) => [String(name), process.listenerCount(name)])];
    const before = state();
    await loadWorkflow('absent.bonsai').catch(() => undefined);
    const session = await loadWorkflow('rig/session.bonsai');
    const controller = new AbortController();
    const runs = Array.from({ length: 50 }, () => session.createRun({ signal: controller.signal }).start());
    // This one has a warning to give, about the letter case of its file.
    runs.push((await loadWorkflow('rig/logging.bonsai')).createRun({ signal: controller.signal }).start());
    for (const run of runs) run.output.subscribe(() => undefined);
    runs[0].subject('Out').subscribe(() => undefined);
    runs[1].subject('Out').subscribe(() => { throw new Error('from a listener'); });
    runs.forEach((run, id) => run.subject('In').next(id));
    await new Promise((resolve) => setTimeout(resolve, 20));
    const during = state();
    controller.abort();
    return { before, during, outcomes: runs.map(({ outcome }) => outcome) };`);
  expect(during).toEqual(before);
  expect(outcomes).toEqual(['failed', 'failed', ...Array(49).fill('stopped')]);
});
