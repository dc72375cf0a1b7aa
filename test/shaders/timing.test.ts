import { testWorkflow } from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { input, op, output, workflow } from '../support/workflows.js';

const start = (...nodes: string[]) =>
  testWorkflow(workflow([...nodes, output], undefined, { gl: 'Bonsai.Shaders;assembly=Bonsai.Shaders' }));

describe('Timer', () => {
  it('fires once, and completes', async () => {
    const task = await start(op('gl:Timer', { DueTime: 'PT0.3S', Period: '' }));
    task.advance('0.5s');
    expect(task.marbles()).toBe('---(0|)-');
  });

  it('goes on counting with a period', async () => {
    const task = await start(op('gl:Timer', { DueTime: 'PT0.1S', Period: 'PT0.2S' }));
    task.advance('0.6s');
    expect(task.marbles()).toBe('-0-1-2');
  });

  it('fires as it starts when it is due at zero', async () => {
    const task = await start(op('gl:Timer', { DueTime: 'PT0S' }));
    expect([task.values(), task.completed()]).toEqual([[0], true]);
  });

  it('counts the time steps of an input, catching up after a long one', async () => {
    const task = await start(input, op('gl:Timer', { DueTime: 'PT1S', Period: 'PT0.5S' }));
    task.advance('1h');
    task.push('Source1', 0.75);
    expect(task.values()).toEqual([]);
    task.push('Source1', { TimeStep: { ElapsedTime: 1.25 } });
    expect(task.values()).toEqual([0, 1, 2]);
    expect(() => task.push('Source1', 'soon')).toThrow('it needs seconds, a TimeStep or a frame event');
  });

  it('refuses a negative period', async () => {
    await expect(start(op('gl:Timer', { Period: '-PT1S' }))).rejects.toThrow('Period cannot be negative');
  });
});

describe('Delay', () => {
  it('delays elements, and not the completion', async () => {
    const task = await start(input, op('gl:Delay', { DueTime: 'PT0.2S' }));
    task.play({ Source1: 'ab---|--' });
    expect(task.marbles()).toBe('--ab-|--');
  });

  it('completes only after its last element', async () => {
    const task = await start(input, op('gl:Delay', { DueTime: 'PT0.2S' }));
    task.play({ Source1: 'a|--' });
    expect(task.marbles()).toBe('--(a|)-');
  });

  it('passes elements at once with no delay', async () => {
    const task = await start(input, op('gl:Delay', { DueTime: 'PT0S' }));
    task.push('Source1', 1);
    expect(task.values()).toEqual([1]);
  });
});

it('DelaySubscription misses what comes before its time', async () => {
  const task = await start(input, op('gl:DelaySubscription', { DueTime: 'PT0.15S' }));
  task.play({ Source1: 'abcd' });
  expect(task.marbles()).toBe('--cd');
});
