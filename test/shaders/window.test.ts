import { loadWorkflow } from 'shohin';
import { testWorkflow } from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { input, nested, node, op, output, play, workflow } from '../support/workflows.js';
import { createWindow, GL, inWindow, rounded } from './window-text.js';

const select = (Selector: string) => node('MemberSelector', { Selector });

describe('frames', () => {
  it('fall at n ÷ rate, from the first', async () => {
    const task = await testWorkflow(inWindow([op('gl:RenderFrame')], { TargetRenderFrequency: 50 }));
    task.advance('60ms');
    expect(task.times()).toEqual([20, 40, 60]);
    task.advance('1min');
    expect(task.times().at(-1)).toBe(60_060);
  });

  it('update before they render, whichever is subscribed first', async () => {
    const named = (Value: string) => op('StringProperty', { Value });
    const nodes = [
      createWindow(),
      op('gl:RenderFrame'),
      named('r'),
      op('gl:UpdateFrame'),
      named('u'),
      op('rx:Merge'),
      output,
    ];
    const task = await testWorkflow(
      workflow(
        nodes,
        [
          [1, 2],
          [3, 4],
          [2, 5],
          [4, 5, 2],
          [5, 6],
        ],
        GL,
      ),
    );
    task.advance('50ms');
    expect(task.values().join('')).toBe('ururur');
  });

  it.for([
    [{ TargetRenderFrequency: 30, TargetUpdateFrequency: 120 }, 120, 1 / 120],
    [{ TargetRenderFrequency: 0 }, 60, 1 / 60],
    [{ TargetRenderFrequency: 0, VSync: 'Off' }, 60, 0],
    [{ TargetRenderFrequency: 500 }, 60, 0],
  ] as const)('with %o update %d times a second, in steps of %d', async ([settings, count, step]) => {
    const task = await testWorkflow(inWindow([op('gl:UpdateFrame'), select('TimeStep.ElapsedTime')], settings));
    task.advance('1s');
    expect(task.values()).toEqual(Array(count).fill(step));
  });

  it('tell the measured time and the window', async () => {
    const members = select('EventArgs.Time,TimeStep.ElapsedRealTime,Sender.Size.Width');
    const task = await testWorkflow(
      inWindow([op('gl:RenderFrame'), members], { TargetRenderFrequency: 50, Width: 800 }),
    );
    task.advance('20ms');
    expect(task.values()).toEqual([[0.02, 0.02, 800]]);
  });

  it('come in real time too, with one warning that nothing is shown', async () => {
    const warnings: string[] = [];
    const source = inWindow([op('gl:RenderFrame'), op('rx:Take', { Count: 3 }), op('rx:Count')]);
    const result = await play(source, {}, { virtualTime: false, onWarning: ({ message }) => warnings.push(message) });
    expect([result.outcome, result.values, warnings]).toEqual([
      'completed',
      [3],
      [expect.stringContaining('nothing is shown')],
    ]);
  });

  it('never come with no window, which is said', async () => {
    const task = await testWorkflow(workflow([op('gl:RenderFrame'), output], undefined, GL));
    task.advance('1s');
    expect(task.values()).toEqual([]);
    expect(task.warnings).toMatchObject([{ message: expect.stringContaining('no frame will come') }]);
  });

  it('come from the window that a test gives to a part', async () => {
    const part = nested('GroupWorkflow', [op('gl:RenderFrame'), output], undefined, { Name: 'Part' });
    const task = await testWorkflow(inWindow([part]), { only: 'Part', frameRate: 10 });
    task.advance('0.2s');
    expect(task.times()).toEqual([100, 200]);
    await expect(testWorkflow(inWindow([part]), { frameRate: 0 })).rejects.toThrow('frameRate must be');
  });

  it("come from the window that an old project's Shaders.config describes", async () => {
    const folder = scratch({
      'Shaders.config':
        '<ShaderWindowSettings><TargetRenderFrequency>20</TargetRenderFrequency></ShaderWindowSettings>',
    });
    const task = await testWorkflow(workflow([op('gl:RenderFrame'), output], undefined, GL), { folder });
    task.advance('0.1s');
    expect(task.times()).toEqual([50, 100]);
  });
});

describe('the window', () => {
  it('tells its rates', async () => {
    const nodes = [
      createWindow({ TargetRenderFrequency: 50 }),
      select('TargetUpdateFrequency,TargetRenderPeriod'),
      output,
    ];
    expect((await testWorkflow(workflow(nodes, undefined, GL))).values()).toEqual([[50, 0.02]]);
  });

  it('opens once the rest of the workflow is listening', async () => {
    const nodes = [
      createWindow(),
      node('rx:PublishSubject', { Name: 'Opened' }),
      node('SubscribeSubject', { Name: 'Opened' }),
      select('Width'),
      output,
    ];
    expect(
      (
        await testWorkflow(
          workflow(
            nodes,
            [
              [0, 1],
              [2, 3],
              [3, 4],
            ],
            GL,
          ),
        )
      ).values(),
    ).toEqual([640]);
  });

  it.for(['gl:WindowClosed', 'gl:UpdateFrame', 'in:MouseMove', 'in:KeyDown'])(
    'ends %s when it is closed',
    async (type) => {
      const task = await testWorkflow(inWindow([op(type), op('rx:Count')]));
      task.advance('50ms');
      task.closeWindow();
      expect(task.values()).toEqual([{ 'gl:WindowClosed': 1, 'gl:UpdateFrame': 3 }[type] ?? 0]);
      expect(task.completed()).toBe(true);
    },
  );

  it('closes when CreateWindow is let go', async () => {
    const nodes = [
      createWindow(),
      op('rx:Timer', { DueTime: 'PT0.06S' }),
      op('rx:TakeUntil'),
      op('gl:RenderFrame'),
      op('rx:Count'),
      output,
    ];
    expect(
      (
        await play(
          workflow(
            nodes,
            [
              [0, 2],
              [1, 2, 2],
              [3, 4],
              [4, 5],
            ],
            GL,
          ),
        )
      ).values,
    ).toEqual([3]);
  });

  it('is not said to have closed when the run is stopped', async () => {
    const values: unknown[] = [];
    const run = (await loadWorkflow(inWindow([op('gl:WindowClosed')]))).createRun({ onWarning: () => undefined });
    run.output.subscribe((value) => values.push(value));
    await run.start().stop();
    expect(values).toEqual([]);
  });
});

describe('in a window', () => {
  it('Timer adds up updates, and carries what is over', async () => {
    const task = await testWorkflow(inWindow([op('gl:Timer', { DueTime: 'PT0.04S', Period: 'PT0.04S' })]));
    task.advance('175ms');
    expect(rounded(task.times())).toEqual([50, 83, 133, 167]);
  });

  it('Timer fires with no frame when it is due at zero, and twice on a frame if need be', async () => {
    const task = await testWorkflow(inWindow([op('gl:Timer', { Period: 'PT0.25S' })], { TargetRenderFrequency: 2 }));
    task.advance('0.5s');
    expect(task.times()).toEqual([0, 500, 500]);
  });

  it.for(['gl:RenderFrame', 'gl:UpdateFrame'])('Timer counts the events of %s', async (type) => {
    const task = await testWorkflow(inWindow([op(type), op('gl:Timer', { DueTime: 'PT0.03S' })]));
    task.advance('1s');
    expect(rounded(task.times())).toEqual([33]);
  });

  it('Delay waits until the sum exceeds its time', async () => {
    const task = await testWorkflow(
      inWindow([input, op('gl:Delay', { DueTime: 'PT0.5S' })], { TargetRenderFrequency: 4 }),
    );
    task.push('Source1', 'a');
    task.advance('0.3s');
    task.push('Source1', 'b');
    task.advance('1s');
    expect(task.times()).toEqual([750, 1000]);
  });

  it('DelaySubscription of zero waits for an update', async () => {
    const task = await testWorkflow(inWindow([op('rx:Range', { Count: 1 }), op('gl:DelaySubscription')]));
    task.advance('1s');
    expect(rounded(task.times())).toEqual([17]);
  });

  it.for([
    ['SampleOnUpdateFrame', '--b--c--'],
    ['SampleOnRenderFrame', '--b--c--'],
    ['LatestOnUpdateFrame', '--bbbccc'],
    ['LatestOnRenderFrame', '--bbbccc'],
  ])('%s gives %s', async ([name, expected]) => {
    const task = await testWorkflow(inWindow([input, op(`gl:${name}`)], { TargetRenderFrequency: 10 }));
    task.play({ Source1: '-(ab)--c---' });
    expect(task.marbles().slice(0, 8)).toBe(expected);
  });

  it('LatestOnRenderFrame goes on after its input completes', async () => {
    const task = await testWorkflow(inWindow([op('rx:Range', { Start: 7, Count: 1 }), op('gl:LatestOnRenderFrame')]));
    task.advance('50ms');
    expect(task.values()).toEqual([7, 7, 7]);
  });
});

describe("Timer keeps the run's clock", () => {
  const timer = op('gl:Timer', { DueTime: 'PT0.04S' });

  it('where CreateWindow is replaced', async () => {
    const task = await testWorkflow(inWindow([timer]), { replace: { CreateWindow: 'Window' } });
    task.advance('1s');
    expect(task.times()).toEqual([40]);
  });

  it('where CreateWindow is outside the part', async () => {
    const part = nested('GroupWorkflow', [timer, output], undefined, { Name: 'Part' });
    const task = await testWorkflow(inWindow([part]), { only: 'Part' });
    task.advance('1s');
    expect(task.times()).toEqual([40]);
  });
});
