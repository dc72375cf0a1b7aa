import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Observable } from 'rxjs';
import { defineOperator, Types, WorkflowError } from 'shohin';
import { Coverage, testWorkflow } from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { externalize, input, node, op, output, range, workflow, writeLine } from '../support/workflows.js';
import { delay, expression, from, group, inside, rig, subject, timer, to, typedSubject } from './rig.js';

const echo = rig([typedSubject('Lick', 'Int32'), delay('PT0.2S'), subject('Reward'), output]);

describe('time', () => {
  it('moves only when told, and fires what is due at the very end', async () => {
    const task = await testWorkflow(echo);
    task.advance(50);
    task.push('Lick', 7);
    task.advance('199.9ms');
    expect(task.values('Reward')).toEqual([]);
    task.advance('0.1ms');
    expect(task.timedValues('Reward')).toEqual([{ time: 250, value: 7 }]);
    expect([task.now, task.times('Lick'), task.values()]).toEqual([250, [50], [7]]);
  });

  it('records from the start', async () => {
    const task = await testWorkflow(rig([range(1, 3), subject('Numbers')]));
    expect(task.values('Numbers')).toEqual([1, 2, 3]);
    expect([task.completed('Numbers'), task.completed(), task.outcome]).toEqual([true, true, 'completed']);
  });

  it('plays an hour', async () => {
    const task = await testWorkflow(rig([timer('PT1S', 'PT1S'), output]));
    task.advance('1h');
    expect(task.timedValues().at(-1)).toEqual({ time: 3_600_000, value: 3599 });
  });

  it.each([['2'], ['soon'], ['-1s'], [NaN]])('refuses to advance by %j', async (duration) => {
    const task = await testWorkflow(echo);
    expect(() => task.advance(duration)).toThrow();
    expect(task.now).toBe(0);
  });

  it('ends a loop that takes no time', async () => {
    const task = await testWorkflow(rig([timer('PT0S'), op('rx:Repeat')]));
    expect(() => task.advance('1s')).toThrow('time stands still');
  });

  it('keeps tests apart', async () => {
    const [first, second] = await Promise.all([testWorkflow(echo), testWorkflow(echo)]);
    first.push('Lick', 1);
    second.push('Lick', 2);
    first.advance('1s');
    expect([first.values(), second.values(), second.now]).toEqual([[1], [], 0]);
  });

  it('stands still for asynchronous work', async () => {
    const Slow = defineOperator({
      name: 'Slow',
      summary: 'Answers later.',
      inputs: 1,
      output: Types.Int64,
      create: ([source], _, context) =>
        new Observable((out) =>
          source.subscribe((value) =>
            context.waitFor(new Promise((done) => setTimeout(done, 5)), () => out.next(value)),
          ),
        ),
    });
    const task = await testWorkflow(rig([timer('PT1S', 'PT1S'), op('lab:Slow'), output]), { operators: [Slow] });
    await task.advanceAsync('2.5s');
    expect(task.times()).toEqual([1000, 2000]);
    expect(() => task.advance('1s')).toThrow('await advanceAsync');
    expect(() => task.values()).toThrow('await settle()');
    await task.settle();
    expect(task.times()).toEqual([1000, 2000, 3000]);
  });
});

describe('names', () => {
  const trials = rig([
    typedSubject('Start', 'Int32'),
    inside('rx:SelectMany', 'Trial', [typedSubject('Answer', 'String'), op('rx:Take', { Count: 1 }), output]),
    subject('Result'),
  ]);

  it('refuses one that matches nothing, with a hint', async () => {
    const task = await testWorkflow(echo);
    expect(() => task.values('Rewards')).toThrow(/named Rewards\n {2}hint: did you mean Reward\?/);
    expect(() => task.push('lick', 1)).toThrow('did you mean Lick?');
    expect(() => task.values('Delay')).toThrow("record: ['Delay']");
  });

  it('checks what is pushed', async () => {
    const task = await testWorkflow(echo);
    expect(() => task.push('Lick', 1.5)).toThrow('cannot push into Lick: expected Int32, but got 1.5');
  });

  it('reaches the subjects of a nested workflow while it runs', async () => {
    const task = await testWorkflow(trials);
    expect(() => task.push('Answer', 'early')).toThrow('is not running at 0 ms');
    for (const answer of ['left', 'right']) {
      task.push('Start', 1);
      task.push('Answer', answer);
    }
    expect([task.values('Result'), task.values('Trial > Answer')]).toEqual([
      ['left', 'right'],
      ['left', 'right'],
    ]);
    expect(() => task.push('Answer', 'late')).toThrow('is not running');
  });

  it('asks for a path where two subjects share a name', async () => {
    const side = (name: string, start: number) => [inside('rx:Defer', name, [range(start, 1), subject('Count')])];
    const task = await testWorkflow(rig(side('Left', 1), side('Right', 2)));
    expect(() => task.values('Count')).toThrow("choose one: 'Left > Count', 'Right > Count'");
    expect([task.values('Left > Count'), task.values('Right/Count')]).toEqual([[1], [2]]);
  });

  it('records any node that it is asked to', async () => {
    const file = rig([range(1, 2), group('Double', [input, expression('it * 2'), output]), expression('it + 1')]);
    const task = await testWorkflow(file, { record: ['Double', 'Range'] });
    expect([task.values('Range'), task.values('Double'), task.completed('Double')]).toEqual([[1, 2], [2, 4], true]);
    await expect(testWorkflow(file, { record: ['Doubel'] })).rejects.toThrow('did you mean Double?');
    expect(() => task.values()).toThrow('no WorkflowOutput');
  });

  it('refuses an option that it does not have', async () => {
    await expect(testWorkflow(echo, { replaces: {} } as never)).rejects.toThrow('did you mean replace?');
  });
});

describe('failure', () => {
  const dividing = rig([typedSubject('Divisor', 'Int32'), delay('PT1S'), expression('6 / it'), subject('Share')]);

  it('is thrown by the call that causes it, with its place', async () => {
    const task = await testWorkflow(dividing);
    task.push('Divisor', 2);
    task.push('Divisor', 0);
    expect(() => task.advance('5s')).toThrow(/workflow\.bonsai:4:1: ExpressionTransform: /);
    expect([task.now, task.values('Share'), task.outcome]).toEqual([1000, [3], 'failed']);
    expect(() => task.push('Divisor', 1)).toThrow(WorkflowError);
  });

  it('rejects testWorkflow if it is at the start', async () => {
    await expect(testWorkflow(rig([range(0, 1), expression('1 / it')]))).rejects.toBeInstanceOf(WorkflowError);
  });

  it('is kept as data when it is allowed', async () => {
    const task = await testWorkflow(dividing, { allowFailure: true });
    const unplugged = new Error('unplugged');
    expect(task.error()).toBeUndefined();
    task.play({ Divisor: '--#' }, { values: { '#': unplugged } });
    expect(task.error()).toMatchObject({ cause: unplugged, line: 2 });
    expect([task.error('Share'), task.marbles('Share'), task.completed('Share')]).toEqual([unplugged, '--#', false]);
  });

  it('is thrown by stop if it comes while closing', async () => {
    const Jams = defineOperator({
      name: 'Jams',
      summary: 'Fails to close.',
      inputs: 0,
      create: (_, __, context) => (context.onEnd(() => Promise.reject(new Error('jammed'))), new Observable()),
    });
    const task = await testWorkflow(rig([op('lab:Jams')]), { operators: [Jams] });
    await expect(task.stop()).rejects.toThrow('jammed');
  });
});

describe('marbles', () => {
  it('plays and draws values, groups and completion', async () => {
    const task = await testWorkflow(echo);
    const values = { a: 10, b: 20 };
    task.play({ Lick: '-a(b3)-|---' }, { values });
    expect(task.marbles('Reward', { values })).toBe('---a(b3)-|-');
    expect(task.marbles('Reward')).toBe('---x(x3)-|-');
    expect(task.marbles('Reward', { values: { a: 10 }, frame: '400ms' })).toBe('a(?3|)');
  });

  it('takes lengths of time, and goes on from where it was', async () => {
    const task = await testWorkflow(echo);
    task.play({ Lick: '1 2s 2' }, { frame: '1s' });
    task.play({ Lick: '3' });
    expect(task.times('Lick')).toEqual([0, 3000, 4000]);
  });

  it('refuses a broken diagram before it plays any of it', async () => {
    const task = await testWorkflow(echo);
    expect(() => task.play({ Lick: '1-(2' })).toThrow('a bracket does not make a group');
    expect(() => task.play({ Lick: '1', Lock: '---' })).toThrow('did you mean Lick?');
    expect(task.values('Lick')).toEqual([]);
  });
});

describe('what a workflow writes', () => {
  const logging = (FileName: string) =>
    rig([typedSubject('Lick', 'Int32'), node('io:CsvWriter', { FileName }), writeLine]);

  it.each([
    ['data\\licks.csv', 'data/licks.csv'],
    ['D:\\data\\licks.csv', 'D/data/licks.csv'],
  ])('sends %s to a scratch folder', async (written, found) => {
    const folder = scratch({ 'task.bonsai': logging(written) });
    const task = await testWorkflow(join(folder, 'task.bonsai'));
    task.play({ Lick: '12' });
    expect(() => task.files()).toThrow('await stop() first');
    await task.stop();
    expect(task.files()[found].split(/\r?\n/)).toEqual(['1', '2', '']);
    expect([task.printed, existsSync(join(folder, found))]).toEqual([['1', '2'], false]);
  });

  it('leaves files in a folder that the test names', async () => {
    const scratchFolder = join(scratch(), 'out');
    const task = await testWorkflow(logging('licks.csv'), { scratchFolder });
    task.push('Lick', 5);
    await task.stop();
    expect(readFileSync(join(scratchFolder, 'licks.csv'), 'utf8').trim()).toBe('5');
  });
});

it('sets properties, at the start and later', async () => {
  const file = workflow(
    [input, externalize('Value', 'Size'), op('IntProperty', { Value: 1 }), output],
    [
      [0, 2],
      [1, 2, 2],
      [2, 3],
    ],
  );
  const task = await testWorkflow(file, { properties: { Size: 4 } });
  task.push('Source1');
  task.setProperty('Size', 9);
  task.push('Source1');
  expect(task.values()).toEqual([4, 9]);
  expect(() => task.setProperty('size2', 1)).toThrow('did you mean Size?');
});

it('presses keys', async () => {
  const keys = { wie: 'Bonsai.Windows.Input;assembly=Bonsai.Windows.Input' };
  const task = await testWorkflow(workflow([op('wie:KeyDown', { Filter: 'R Control' }), output], undefined, keys));
  for (const key of ['R', 'Control+R', 'Control+A']) {
    task.advance('1s');
    task.press(key);
  }
  expect(task.times()).toEqual([2000]);
  expect(() => task.press('Spcae')).toThrow('Space');
});

it('repeats random draws with a seed', async () => {
  const file = rig([op('num:CreateRandom'), expression('it.Next()'), output]);
  const draw = async (seed?: number) => (await testWorkflow(file, { seed })).values();
  expect(await draw()).toEqual(await draw());
  expect(await draw(1)).not.toEqual(await draw(2));
});

it('adds up coverage across tests', async () => {
  const file = rig(
    [typedSubject('Left', 'Int32'), to('Out')],
    [group('Other', [typedSubject('Right', 'Int32'), to('Out')])],
    [typedSubject('Out', 'Int32')],
    [from('Out')],
  );
  const coverage = new Coverage();
  (await testWorkflow(file, { coverage })).push('Left', 1);
  expect(coverage.report()).toBe(
    '4 of 6 nodes fired. These never did:\n  workflow.bonsai:5:1: Other > Right\n  workflow.bonsai:6:1: Other > Out',
  );
  const second = await testWorkflow(file, { coverage });
  second.push('Right', 1);
  expect([coverage.neverFired, second.coverage.neverFired.map(({ line }) => line)]).toEqual([[], [2, 3]]);
  expect(new Coverage().add(JSON.parse(JSON.stringify(coverage.nodes))).report()).toBe('6 of 6 nodes fired');
});
