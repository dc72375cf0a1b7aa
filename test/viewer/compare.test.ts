import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareVersions } from '../../src/viewer/diagram/differences.js';
import { include, nested, op, range, withOperand, workflow, writeLine, type Edge } from '../support/workflows.js';
import { disabled, group, read } from './support.js';

const take = (Count: number) => op('rx:Take', { Count });

async function differences(older: string, newer: string, path?: string) {
  const { differences: listed } = compareVersions(await read(older), await read(newer), path);
  return listed.map(({ change, text }) => `${change} ${text.replace(/ \([^)]*workflow\.bonsai:\d+\)/, '')}`);
}

describe('comparing two versions', () => {
  it('finds a node put into a chain, though all after it are renumbered', async () => {
    expect(await differences(workflow([range(0, 3), writeLine]), workflow([range(0, 3), take(1), writeLine]))).toEqual([
      'added Take',
      'added edge Range → Take (Source1)',
      'added edge Take → WriteLine (Source1)',
      'removed edge Range → WriteLine (Source1)',
    ]);
  });

  it('finds a removed node', async () => {
    expect(await differences(workflow([range(0, 3), take(1)]), workflow([range(0, 3)]))).toEqual([
      'removed Take',
      'removed edge Range → Take (Source1)',
    ]);
  });

  it('tells which of two equal nodes changed by their neighbours', async () => {
    const chains: Edge[] = [
      [0, 1],
      [2, 3],
    ];
    const version = (count: number) => workflow([range(0, 3), take(count), op('rx:Timer'), take(1)], chains);
    expect(await differences(version(1), version(2))).toEqual(['changed Take: Count: 1 → 2']);
  });

  it('looks into a group, a renamed one too', async () => {
    const version = (Name: string, value: number) =>
      workflow([range(0, 3), nested('GroupWorkflow', [withOperand('Add', 'IntProperty', value)], [], { Name })]);
    expect(await differences(version('Trial', 1), version('Block', 2))).toEqual([
      'changed Block: Name: Trial → Block',
      'changed Block > Add: Operand.Value: 1 → 2',
    ]);
  });

  it('knows a renamed group that has no edges by what is in it', async () => {
    const settings = (name: string, count: number) => group(name, [range(0, 3), take(count), writeLine]);
    const older = workflow([group('Logging', [op('rx:Timer')]), settings('Settings', 1)], []);
    const newer = workflow([settings('Options', 2), group('Video', [op('rx:Skip')])], []);
    expect(await differences(older, newer)).toEqual([
      'changed Options: Name: Settings → Options',
      'changed Options > Take: Count: 1 → 2',
      'added Video',
      'removed Logging',
    ]);
  });

  it('lists a change to the chosen group itself, and none outside it', async () => {
    const version = (name: string, count: number) => workflow([range(0, count), group(name, [take(1)])]);
    expect(await differences(version('Trial', 1), version('Block', 2), 'Block')).toEqual([
      'changed Block: Name: Trial → Block',
    ]);
  });

  it('finds one change in a chain of hundreds of equal nodes', async () => {
    const chain = Array(400).fill(take(1));
    expect(await differences(workflow(chain), workflow(chain.with(90, take(2))))).toEqual([
      'changed Take#91: Count: 1 → 2',
    ]);
  });

  it('finds a node that was disabled, and an include that points elsewhere', async () => {
    expect(await differences(workflow([take(1), include('a')]), workflow([disabled(take(1)), include('b')]))).toEqual([
      'changed Take: now disabled',
      'changed b: Path: a → b',
      'not compared b: neither version finds it',
    ]);
  });

  it('finds inputs that changed places', async () => {
    const version = (first: number, second: number) =>
      workflow(
        [range(0, 3), op('rx:Timer'), op('rx:Zip')],
        [
          [0, 2, first],
          [1, 2, second],
        ],
      );
    expect(await differences(version(1, 2), version(2, 1))).toContain('added edge Timer → Zip (Source1)');
  });

  it('finds branches that changed places', async () => {
    const branches: Edge[] = [
      [0, 1],
      [0, 2],
    ];
    const version = (edges: Edge[]) => workflow([range(0, 3), take(1), writeLine], edges);
    expect(await differences(version(branches), version(branches.toReversed()))).toEqual([
      'changed Range: its branches run in another order',
    ]);
  });

  it('shows where two long values part', async () => {
    const version = (end: string) =>
      workflow([op('StringProperty', { Value: `${'a'.repeat(500)}${end}${'b'.repeat(99)}${end}` })]);
    expect((await differences(version('old'), version('new')))[0]).toMatch(/…a+oldb{99}old → …a+newb{99}new$/);
  });

  it('sees no difference in the order of nodes, or in prefixes', async () => {
    const cases = fc
      .array(fc.tuple(fc.nat(2), fc.nat()), { minLength: 1, maxLength: 14 })
      .chain((nodes) =>
        fc.tuple(fc.constant(nodes), fc.shuffledSubarray([...nodes.keys()], { minLength: nodes.length })),
      );
    await fc.assert(
      fc.asyncProperty(cases, async ([nodes, order]) => {
        const edges = nodes.flatMap(([, parent], at): Edge[] =>
          parent % (at + 1) === at ? [] : [[parent % (at + 1), at]],
        );
        const older = workflow(
          nodes.map(([count]) => take(count)),
          edges,
        );
        const moved = edges.map(([from, to]): Edge => [order.indexOf(from), order.indexOf(to)]);
        const newer = workflow(
          order.map((at) => take(nodes[at][0])),
          moved,
        ).replace(/\brx(?=[:=])/g, 'p1');
        expect(await differences(older, newer)).toEqual([]);
      }),
      { seed: 9, numRuns: 150 },
    );
  });
});
