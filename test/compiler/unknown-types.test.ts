import { loadWorkflow, WorkflowError } from 'shohin';
import { testWorkflow } from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { input, nested, node, op, output, range, withOperand, workflow, type Edge } from '../support/workflows.js';

const NAMESPACES = { dsp: 'Bonsai.Dsp;assembly=Bonsai.Dsp' };
const unknown = op('lab:Sensor');
const select = (Selector: string) => node('MemberSelector', { Selector });
const intsSubject = node('rx:BehaviorSubject<sys:Tuple(sys:Int32,sys:Int32)>', { Name: 'Pairs' });

async function refusalOf(nodes: string[], edges?: Edge[]) {
  const error = await loadWorkflow(workflow(nodes, edges, NAMESPACES)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(WorkflowError);
  return { errors: error.problems.map(({ message }) => message), missing: error.missing.map(({ name }) => name) };
}

const onlyMissing = { errors: [], missing: ['Sensor'] };

describe('what a missing operator gives may be of any type', () => {
  it("in Scan's seed", async () => {
    const scan = nested('rx:Scan', [input, select('Accumulation.Item1,Value'), output]);
    const nodes = [range(1, 3), range(0, 1), unknown, op('rx:Zip'), scan];
    expect(
      await refusalOf(nodes, [
        [0, 4],
        [1, 3],
        [2, 3, 2],
        [3, 4, 2],
      ]),
    ).toEqual(onlyMissing);
  });

  it.for(['rx:Sum', 'rx:Average', 'rx:Accumulate', 'rx:Max'])('after %s, inside a tuple', async (type) => {
    const nodes = [
      intsSubject,
      range(0, 1),
      unknown,
      op(type),
      op('rx:Zip'),
      node('MulticastSubject', { Name: 'Pairs' }),
    ];
    expect(
      await refusalOf(nodes, [
        [1, 4],
        [2, 3],
        [3, 4, 2],
        [4, 5],
      ]),
    ).toEqual(onlyMissing);
  });

  it('beside a known one in Merge', async () => {
    expect(
      await refusalOf(
        [range(0, 1), unknown, op('rx:Merge')],
        [
          [0, 2],
          [1, 2, 2],
        ],
      ),
    ).toEqual(onlyMissing);
  });

  it.for([[], [op('rx:BufferCount', { Count: 2 })]])("in Dsp's Buffer, after %j", async (between) => {
    expect(await refusalOf([unknown, ...between, op('dsp:Buffer', { Count: 2 })])).toEqual(onlyMissing);
  });

  it('but its known neighbours are still checked', async () => {
    const text = op('StringProperty', { Value: 'a' });
    const scan = nested('rx:Scan', [input, select('Value,Value'), output]);
    const { errors } = await refusalOf(
      [range(1, 3), text, unknown, op('rx:Zip'), scan],
      [
        [0, 4],
        [1, 3],
        [2, 3, 2],
        [3, 4, 2],
      ],
    );
    expect(errors).toEqual([expect.stringContaining('must give Tuple<String,Dynamic>')]);
  });
});

it('a sum of pushed numbers is their sum', async () => {
  const task = await testWorkflow(workflow([unknown, op('rx:Sum'), output]), { replace: { Sensor: 'Sensor' } });
  task.play({ Sensor: '123|' });
  expect(task.values()).toEqual([6]);
});

it("HasFlag reads the names of a missing enum's flags", async () => {
  const hasFlag = withOperand('HasFlag', 'WorkflowProperty<lab:Ports>', 'Left');
  const task = await testWorkflow(workflow([unknown, hasFlag, output]), { replace: { Sensor: 'Sensor' } });
  for (const ports of ['Left', 'Right', 'Right, Left']) task.push('Sensor', ports);
  expect(task.values()).toEqual([true, false, true]);
});

it('a member that only the real type has is missing, and one that neither has is an error', async () => {
  const compute = (Expression: string) => refusalOf([range(0, 1), node('scr:ExpressionTransform', { Expression })]);
  expect(await compute('Math.BitIncrement(it)')).toEqual({ errors: [], missing: ['System.Math.BitIncrement'] });
  expect(await compute('Math.Sqrrt(it)')).toMatchObject({ errors: [expect.stringContaining('Sqrrt')], missing: [] });
});
