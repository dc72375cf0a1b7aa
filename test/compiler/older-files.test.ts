import { join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import {
  include,
  nested,
  node,
  op,
  output,
  play,
  range,
  withOperand,
  workflow,
  writeLine,
} from '../support/workflows.js';

const savedBy = (version, text) => text.replace('Version="2.9.0"', `Version="${version}"`);

describe('MulticastSubject', () => {
  const halving = workflow(
    [
      node('rx:BehaviorSubject<sys:Double>', { Name: 'Gain' }),
      range(5, 1),
      node('MulticastSubject', { Name: 'Gain' }),
      withOperand('Divide', 'IntProperty', 2),
      output,
    ],
    [
      [1, 2],
      [2, 3],
      [3, 4],
    ],
  );

  it.each([
    ['2.4.1-patch', 2.5],
    ['2.8.4', 2.5],
    ['2.8.5', 2],
    ['2.10.0', 2],
  ])("gives the subject's type only before 2.8.5: %s", async (version, half) => {
    expect((await play(savedBy(version, halving))).values).toEqual([half]);
  });

  it.each([
    ['2.8.1', 2.5],
    ['2.9.0', 2],
  ])('follows the Bonsai of a file that includes it: %s', async (version, half) => {
    const folder = scratch({
      'part.bonsai': savedBy('2.6.0', halving),
      'task.bonsai': savedBy(version, workflow([include('part.bonsai'), output])),
    });
    expect((await play(join(folder, 'task.bonsai'))).values).toEqual([half]);
  });
});

it('reads a file whose root has no namespace, as a preview of 2.4 saved it', async () => {
  const [, declarations] = /Version="2.9.0"([^>]*)>/.exec(workflow([]));
  const text = workflow([range(21, 1), output])
    .replace(declarations, '')
    .replace('<Workflow>', `<Workflow${declarations}>`);
  expect((await play(savedBy('2.4.0-preview', text))).values).toEqual([21]);
});

it("reads a generic property's empty time span as zero, but not a Timer's", async () => {
  const source = node('PropertySource<rx:Delay,sys:TimeSpan>', { MemberName: 'DueTime', Value: '' });
  expect((await play(workflow([source, writeLine]))).lines).toEqual(['00:00:00']);
  await expect(loadWorkflow(workflow([op('rx:Timer', { DueTime: '' })]))).rejects.toThrow('not a valid TimeSpan');
});

describe('members that the editor offers', () => {
  it("include an enum's number", async () => {
    const day = op('WorkflowProperty<sys:DayOfWeek>', { Value: 'Wednesday' });
    expect((await play(workflow([day, node('MemberSelector', { Selector: 'value__' }), output]))).values).toEqual([3]);
  });

  it("include an exception's Source and StackTrace", async () => {
    const log = [op('rx:Materialize'), node('MemberSelector', { Selector: 'Exception.Message,Exception.StackTrace' })];
    const failing = nested('GroupWorkflow', [range(1, 1), withOperand('Divide', 'IntProperty', 0), output]);
    expect((await play(workflow([failing, ...log, output]))).values).toEqual([['cannot divide by zero', '']]);
  });
});
