import { testWorkflow } from 'shohin/testing';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';
import { node, op, output, play, range, withOperand, workflow, writeLine, type Edge } from '../support/workflows.js';
import { expression, from, rig, subject, timer, to, typedSubject } from '../testing/rig.js';

// A chain runs as generated code from its 500th element on. All of these go past that.
const add = (value: number) => withOperand('Add', 'IntProperty', value);
const counting = (from: number, count: number) => Array.from({ length: count }, (_, at) => from + at);

describe('a busy chain', () => {
  it('loses and repeats nothing as it changes over', async () => {
    const even = node('scr:ExpressionCondition', { Expression: 'it % 2 == 0' });
    const { values } = await play(workflow([range(0, 6000), add(2), even, op('rx:Skip', { Count: 1 }), output]));
    expect(values).toEqual(counting(2, 2999).map((half) => 2 * half));
  });

  it('stops when the node after it has had enough', async () => {
    const { values } = await play(workflow([range(0, 9000), add(1), op('rx:Take', { Count: 5000 }), output]));
    expect(values).toEqual(counting(1, 5000));
  });

  it('keeps the order of elements while the run pauses for the event loop', async () => {
    const nodes = [range(0, 300_000), add(1), op('rx:Skip', { Count: 1 }), add(1), op('rx:Merge'), output];
    const chain = nodes.slice(1).map((_, at): [number, number] => [at, at + 1]);
    const { values } = await play(workflow(nodes, [...chain, [0, 4, 2]]));
    const expected = [0, ...counting(1, 299_999).flatMap((value) => [value + 2, value])];
    expect(values.findIndex((value, at) => value !== expected[at])).toBe(-1);
    expect(values).toHaveLength(expected.length);
  });

  it('blames its own node for its error', async () => {
    const nodes = [range(0, 9000), add(1), expression('1 / (5000 - it)'), add(1), op('rx:Sum'), output];
    await expect(play(workflow(nodes))).rejects.toMatchObject({ line: 4 });
  });

  it('leaves the error of the node after it to that node', async () => {
    const nodes = [range(0, 9000), add(500_000), op('rx:Sum'), output];
    await expect(play(workflow(nodes))).rejects.toMatchObject({ line: 4, message: expect.stringMatching(/overflow/) });
  });
});

/** Counts the elements that go through generated code. `spoil` changes that code. */
function watchGeneration(spoil = (body: string) => body) {
  const seen = { elements: 0 };
  const construct = (Real: FunctionConstructor, args: string[]) => {
    if (args[0] !== 'constants') return new Real(...args);
    const make = new Real(args[0], spoil(args[1]));
    return (constants: unknown[]) => {
      const routed = make(constants);
      return (value: unknown) => (seen.elements++, routed(value));
    };
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  onTestFinished(() => void vi.unstubAllGlobals());
  return seen;
}

describe('busy branches', () => {
  const mod = (value: number) => withOperand('Mod', 'IntProperty', value);
  const joins = [range(0, 5000), mod(10), mod(7), op('rx:Zip'), node('Add'), op('rx:CombineLatest'), node('Subtract')];
  const nodes = [...joins, op('rx:WithLatestFrom'), node('Multiply'), op('rx:Sum'), writeLine];
  const edges: Edge[] = [
    [0, 1],
    [0, 2],
    [1, 3],
    [1, 7, 2],
    [2, 3, 2],
    [2, 5, 2],
    ...counting(3, 7).map((at): Edge => [at, at + 1]),
  ];
  const source = workflow(nodes, edges);

  it('run as one generated function, and give what they give where that is forbidden', async () => {
    const seen = watchGeneration();
    const { lines } = await play(source);
    expect(seen.elements).toBeGreaterThan(4400);
    expect(seen.elements).toBeLessThan(6000);
    const env = { NODE_OPTIONS: '--disallow-code-generation-from-strings' };
    const plain = await runCommand('run-workflow', ['a.bonsai'], { cwd: scratch({ 'a.bonsai': source }), env });
    expect(plain).toEqual({ code: 0, stdout: `${lines[0]}\n`, stderr: '' });
  });

  it('fail if the generated code is faulty, rather than slow down in silence', async () => {
    watchGeneration((body) => `${body} }`);
    await expect(play(source)).rejects.toMatchObject({ cause: expect.any(SyntaxError) });
  });

  it("follow a subject's listeners as they come and go", async () => {
    const task = await testWorkflow(
      rig(
        [typedSubject('In', 'Int64')],
        [timer('PT0.001S', 'PT0.001S'), to('In')],
        [from('In'), op('rx:Take', { Count: 1500 }), op('rx:Count'), subject('Early')],
        [from('In'), op('rx:DelaySubscription', { DueTime: 'PT1.0005S' }), add(1), subject('Late')],
      ),
    );
    task.advance('2s');
    expect([task.values('Early'), task.values('Late')]).toEqual([[1500], counting(1001, 1000)]);
  });
});
