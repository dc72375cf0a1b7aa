import { getEventListeners } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { firstValueFrom, lastValueFrom, map, of, take, toArray } from 'rxjs';
import { loadWorkflow, Types, WorkflowError } from 'shohin';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { externalize, input, node, op, output, range, withOperand, workflow } from '../support/workflows.js';
import { delay, expression, from, rig, subject, timer, typedSubject } from '../testing/rig.js';

const dividing = rig([typedSubject('Divisor', 'Int32'), expression('60 / it'), subject('Share'), output]);
const scaling = workflow(
  [
    typedSubject('In', 'Int32'),
    externalize('Value', 'Gain'),
    withOperand('Multiply', 'IntProperty', 2),
    subject('Out'),
  ],
  [
    [0, 2],
    [1, 2, 2],
    [2, 3],
  ],
);

function heard(source: { subscribe(next: (value: unknown) => void): unknown }) {
  const values: unknown[] = [];
  source.subscribe((value) => values.push(value));
  return values;
}

async function collected(values: AsyncIterable<unknown>) {
  const all = [];
  for await (const value of values) all.push(value);
  return all;
}

describe('loading', () => {
  it('takes a path, a URL or text, and tells what the workflow offers', async () => {
    const file = join(scratch({ 'scale.bonsai': scaling }), 'scale.bonsai');
    for (const source of [file, pathToFileURL(file), scaling, `\uFEFF${scaling}`, { text: scaling }]) {
      const { subjects, properties } = await loadWorkflow(source);
      expect(subjects.map(({ name, type }) => `${name} ${type.name}`)).toEqual(['In Int32', 'Out Int32']);
      expect(properties).toMatchObject([{ name: 'Gain', value: 2, decidesBuild: false }]);
    }
  });

  it('gives every problem as data', async () => {
    const error = await loadWorkflow(rig([from('Nobody')], [range(0, 1), expression('it +')], [op('hw:Camera')])).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(WorkflowError);
    expect(error.problems.map(({ line }) => line).sort()).toEqual([2, 4]);
    expect(error.missing).toMatchObject([{ name: 'Lab.Hardware.Camera' }]);
    await expect(loadWorkflow('absent.bonsai')).rejects.toThrow('no such file');
  });
});

describe('subjects', () => {
  it('carry values both ways, checked against their type', async () => {
    const run = (await loadWorkflow(dividing)).createRun();
    const shares = heard(run.subject('Share'));
    run.start();
    of(2, 7)
      .pipe(take(5))
      .subscribe((value) => run.subject('Divisor').next(value));
    expect(() => run.subject('Divisor').next('3')).toThrow('cannot push into Divisor: expected Int32');
    expect(() => run.subject('Divisr')).toThrow(expect.objectContaining({ hint: 'did you mean Divisor?' }));
    expect([await run.stop(), shares]).toEqual([{ outcome: 'stopped' }, [30, 8]]);
  });

  it('work with RxJS, and complete when the run ends', async () => {
    const run = (await loadWorkflow(dividing)).createRun();
    const first = firstValueFrom(run.subject<number>('Share').pipe(map((share) => share + 1)));
    const all = lastValueFrom(run.output.pipe(toArray()));
    of(1, 2).subscribe(run.start().subject('Divisor'));
    expect([await first, await all, await run.done]).toEqual([61, [60, 30], { outcome: 'completed' }]);
    expect(await lastValueFrom(run.subject('Share').pipe(toArray()))).toEqual([]);
    run.subject('Divisor').next(0);
  });

  it('keep the run from going idle until the program completes them', async () => {
    const run = (
      await loadWorkflow(rig([typedSubject('In', 'Int32'), subject('Latest', 'Behavior')], [from('Latest')]))
    )
      .createRun()
      .start();
    await new Promise(setImmediate);
    expect(run.outcome).toBeUndefined();
    run.subject('In').complete();
    expect(await run.done).toEqual({ outcome: 'idle' });
  });
});

describe('inputs', () => {
  const halving = rig([input, expression('it / 2'), output]);

  it.each([
    [{}, 'Dynamic', 1.5],
    [{ Source1: Types.Int32 }, 'Int32', 1],
  ])('have the type that is given (%#)', async (inputs, type, half) => {
    const loaded = await loadWorkflow(halving, { inputs });
    const run = loaded.createRun().start();
    of(3).subscribe(run.input());
    expect([loaded.inputs[0].type.name, await collected(run)]).toEqual([type, [half]]);
  });

  it('refuse a name that is none of them', async () => {
    await expect(loadWorkflow(halving, { inputs: { Source2: Types.Int32 } })).rejects.toThrow(
      'no top-level input named Source2',
    );
  });
});

describe('the output as an async iterator', () => {
  it('starts the run, or has all of one that has just been started', async () => {
    const loaded = await loadWorkflow(rig([range(1, 3), output]));
    expect([await collected(loaded.createRun()), await collected(loaded.createRun().start())]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
  });

  it('stops the run when the loop is left', async () => {
    const run = (await loadWorkflow(rig([timer('PT1H', 'PT1H'), output]))).createRun({ virtualTime: true });
    for await (const tick of run) if (tick === 2) break;
    expect(run.outcome).toBe('stopped');
  });

  it('gives what came before a failure, and then throws it', async () => {
    const values = [];
    const reading = async () => {
      for await (const value of (await loadWorkflow(rig([range(-2, 4), expression('2 / it'), output]))).createRun())
        values.push(value);
    };
    await expect(reading()).rejects.toMatchObject({ line: 3, path: ['ExpressionTransform'] });
    expect(values).toEqual([-1, -2]);
  });
});

describe('properties', () => {
  it('are set for one run, and changed while it runs', async () => {
    const loaded = await loadWorkflow(scaling);
    const run = loaded.createRun({ properties: { Gain: '3' } });
    const values = heard(run.start().subject('Out'));
    run.subject('In').next(1);
    run.setProperty('Gain', 10);
    run.subject('In').next(1);
    expect([values, run.getProperty('Gain'), loaded.createRun().getProperty('Gain')]).toEqual([[3, 10], 10, 2]);
    expect(() => run.setProperty('Gain', 0.5)).toThrow('cannot set Gain');
    expect(() => loaded.createRun({ properties: { Gian: 1 } })).toThrow('did you mean Gain?');
  });

  it('compile the workflow again if they decide the build, and cannot change later', async () => {
    const file = workflow(
      [range(5, 1), externalize('Expression'), expression('it'), output],
      [
        [0, 2],
        [1, 2, 2],
        [2, 3],
      ],
    );
    const run = (await loadWorkflow(file)).createRun({ properties: { Expression: 'it / 2.0' } });
    expect(() => run.setProperty('Expression', 'it')).toThrow('cannot change in a run');
    expect(await collected(run)).toEqual([2.5]);
  });
});

describe('ending', () => {
  const logging = (file: string) =>
    rig([typedSubject('In', 'Int32'), node('io:CsvWriter', { FileName: file }), delay('PT1H')]);

  it('flushes files, by stop or by a signal', async () => {
    const folder = scratch();
    const controller = new AbortController();
    const [stopped, aborted] = await Promise.all(
      ['a.csv', 'b.csv'].map(async (name) =>
        (await loadWorkflow(logging(name), { folder })).createRun({ signal: controller.signal }).start(),
      ),
    );
    for (const run of [stopped, aborted]) run.subject('In').next(7);
    await stopped.stop();
    expect(readFileSync(join(folder, 'a.csv'), 'utf8').trim()).toBe('7');
    controller.abort();
    expect(await aborted.done).toEqual({ outcome: 'stopped' });
    expect([readFileSync(join(folder, 'b.csv'), 'utf8').trim(), getEventListeners(controller.signal, 'abort')]).toEqual(
      ['7', []],
    );
  });

  it('runs nothing if it has been stopped already', async () => {
    const run = (await loadWorkflow(rig([range(0, 3), output]))).createRun({ signal: AbortSignal.abort() });
    expect([await collected(run), await run.stop()]).toEqual([[], { outcome: 'stopped' }]);
  });

  it('can be asked for by a listener, in the middle of a long source', async () => {
    const run = (await loadWorkflow(rig([range(0, 2_000_000_000), output]))).createRun();
    run.output.subscribe((value) => value === 5 && void run.stop());
    expect(await run.start().done).toEqual({ outcome: 'stopped' });
  });

  it('comes after a duration', async () => {
    const loaded = await loadWorkflow(rig([timer('PT1S', 'PT1S'), output]));
    expect(await collected(loaded.createRun({ virtualTime: true, duration: '3s' }))).toEqual([0, 1, 2]);
    expect(() => loaded.createRun({ duration: '3' })).toThrow('cannot use the duration');
    expect(() => loaded.createRun({ seed: 0.5 })).toThrow('cannot use the seed');
  });

  it('refuses a second start', async () => {
    const run = (await loadWorkflow(dividing)).createRun().start();
    expect(() => run.start()).toThrow('starts only once');
  });
});

describe('failure', () => {
  it('is data, and is not thrown at a listener that did not ask for errors', async () => {
    const run = (await loadWorkflow(dividing)).createRun();
    heard(run.subject('Share'));
    heard(run.output);
    run.start().subject('Divisor').next(0);
    expect(run.error).toMatchObject({ file: 'workflow.bonsai', line: 3, path: ['ExpressionTransform'] });
    await expect(run.done).rejects.toBe(run.error);
    await expect(firstValueFrom(run.output)).rejects.toBe(run.error);
    expect(await run.stop()).toEqual({ outcome: 'failed', error: run.error });
  });

  it("is what a listener's exception comes to", async () => {
    const run = (await loadWorkflow(dividing)).createRun();
    const cause = new Error('the client has gone');
    run.subject('Share').subscribe(() => {
      throw cause;
    });
    run.start().subject('Divisor').next(1);
    await expect(run.done).rejects.toMatchObject({ cause });
  });
});

it('keeps 1,000 runs at once apart, though every tenth fails', async () => {
  const loaded = await loadWorkflow(
    workflow(
      [
        typedSubject('In', 'Int32'),
        delay('PT0.001S'),
        externalize('Value', 'Divisor'),
        withOperand('Divide', 'IntProperty', 1),
        op('rx:Accumulate'),
        output,
      ],
      [
        [0, 1],
        [1, 3],
        [2, 3, 2],
        [3, 4],
        [4, 5],
      ],
    ),
  );
  const runs = Array.from({ length: 1000 }, (_, id) =>
    loaded.createRun({ properties: { Divisor: id % 10 }, virtualTime: id % 2 === 0 }).start(),
  );
  const results = Promise.allSettled(runs.map(collected));
  for (const step of [1, 2]) runs.forEach((run, id) => run.subject('In').next(step * id * (id % 10)));
  for (const run of runs) run.subject('In').complete();
  const outcomes = (await results).map((result) => (result.status === 'fulfilled' ? result.value : result.reason.line));
  expect(outcomes).toEqual(runs.map((_, id) => (id % 10 === 0 ? 5 : [id, 3 * id])));
});
