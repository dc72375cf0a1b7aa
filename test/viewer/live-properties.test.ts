import { describe, expect, it } from 'vitest';
import {
  externalize,
  input,
  nested,
  node,
  op,
  output,
  range,
  withOperand,
  workflow,
  type Edge,
} from '../support/workflows.js';
import { viewed } from './support.js';

const INTO_THIRD: Edge[] = [
  [0, 2],
  [1, 2, 2],
];
const feed = node('rx:PublishSubject<sys:Int32>', { Name: 'Feed' });

async function started(nodes: string[], edges?: Edge[], group = '') {
  const { run, post, frame } = await viewed(workflow(nodes, edges), {}, { endWhenIdle: false });
  run.start();
  const property = async () => (await frame({}, group)).properties[0];
  const set = async (value: string) => (await post('property', { ...(await property()), value })).text();
  return { run, set, property, caption: async (id: string) => (await frame({}, group)).nodes[id].caption };
}

describe('a property of a viewed run', () => {
  it('is locked once it has been read for good, and a change is refused', async () => {
    const { set, property } = await started([externalize('Period'), op('rx:Timer', { Period: 'PT1S' })]);
    expect(await set('00:00:02')).toMatch(/^cannot set Period: Timer read it when it started, and will not again/);
    expect(await property()).toMatchObject({ isFixed: true, value: '00:00:01' });
  });

  it('is locked when its node has finished', async () => {
    const { set } = await started(
      [range(0, 3), externalize('Value'), withOperand('Add', 'IntProperty', 1), feed],
      INTO_THIRD,
    );
    expect(await set('2')).toMatch(/^cannot set Value: Add has finished/);
  });

  it('stays open if it is read for each element, though the first came as its node started', async () => {
    const nodes = [op('IntProperty', { Value: 5 }), externalize('Value'), withOperand('Add', 'IntProperty', 1)];
    const { set, property, caption } = await started(nodes, INTO_THIRD);
    expect(await set('2')).toBe('{}');
    expect([(await property()).pending, await caption('2')]).toEqual(['2 applies when Add next reads it.', '2']);
  });

  it('applies at once to a node that follows it', async () => {
    const { set, property, caption } = await started([externalize('Value'), op('IntProperty', { Value: 5 })]);
    await set('6');
    expect([(await property()).pending, await caption('1')]).toEqual([undefined, '6']);
  });

  it('says when it will apply in a nested workflow, whose caption shows the value in force until then', async () => {
    const inner = [input, externalize('Count'), op('rx:Take', { Count: 1 }), output];
    const trial = nested('rx:SelectMany', inner, [...INTO_THIRD, [2, 3]], { Name: 'Trial' });
    const { run, set, property, caption } = await started([feed, trial], undefined, '1');
    run.subject('Feed').next(0);
    expect(await set('-1')).toBe('cannot set Trial.Count: it must be at least 0');
    await set('3');
    expect([(await property()).pending, await caption('1/2')]).toEqual([
      '3 applies when Trial starts its workflow again.',
      '1',
    ]);
    run.subject('Feed').next(0);
    expect([(await property()).pending, await caption('1/2')]).toEqual([undefined, '3']);
    await set('4');
    await run.stop();
    expect((await property()).pending).toBe('4 was not applied: the run ended first.');
  });

  it('stays open in a node that has finished, if a later one repeats it', async () => {
    const nodes = [range(0, 1), externalize('Value'), withOperand('Add', 'IntProperty', 1)];
    const later = [op('rx:Delay', { DueTime: 'PT1H' }), op('rx:Repeat')];
    const { set } = await started([...nodes, ...later], [...INTO_THIRD, [2, 3], [3, 4]]);
    expect(await set('2')).toBe('{}');
  });
});
