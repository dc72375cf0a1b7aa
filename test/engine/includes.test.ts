import { join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { externalize, include, node, op, output, play, range, workflow } from '../support/workflows.js';

const giving = (value: number) => workflow([range(value, 1), output]);

describe('includes', () => {
  it("start from the top workflow's folder at any depth, with backslashes and with no extension", async () => {
    const folder = scratch({
      'main.bonsai': workflow([include('Parts\\Outer.bonsai'), output]),
      'Parts/Outer.bonsai': workflow([include('Parts\\Inner'), output]),
      'Parts/Inner.bonsai': giving(7),
    });
    expect((await play(join(folder, 'main.bonsai'))).values).toEqual([7]);
  });

  it.runIf(process.platform === 'linux')('are found in another letter case, with a warning', async () => {
    const folder = scratch({
      'main.bonsai': workflow([include('parts\\INNER.bonsai'), output]),
      'Parts/Inner.bonsai': giving(7),
    });
    const file = join(folder, 'main.bonsai');
    expect((await loadWorkflow(file)).warnings).toMatchObject([{ code: 'path-case', line: 2 }]);
    expect((await play(file)).values).toEqual([7]);
  });

  it('refuse a cycle, however its paths are spelled', async () => {
    const folder = scratch({
      'a.bonsai': workflow([include('b.bonsai')]),
      'b.bonsai': workflow([include('./x/../a.bonsai')]),
    });
    await expect(loadWorkflow(join(folder, 'a.bonsai'))).rejects.toMatchObject({ code: 'include-cycle', line: 2 });
  });

  it('refuse a few small files that expand past the limit of nodes', async () => {
    const level = (at: number) => [
      `${at}.bonsai`,
      workflow(Array(10).fill(at < 9 ? include(`${at + 1}.bonsai`) : node('Unit')), []),
    ];
    const folder = scratch(Object.fromEntries(Array.from({ length: 10 }, (_, at) => level(at))));
    await expect(loadWorkflow(join(folder, '0.bonsai'))).rejects.toThrow(/limit of 200000 nodes/);
  });

  it('name the included file and line, and the way there, when a node fails', async () => {
    const folder = scratch({
      'main.bonsai': workflow([include('Trial.bonsai')]),
      'Trial.bonsai': workflow([range(0, 0), op('rx:Last')]),
    });
    const failure = { file: join(folder, 'Trial.bonsai'), line: 3, path: ['Trial', 'Last'] };
    await expect(play(join(folder, 'main.bonsai'))).rejects.toMatchObject(failure);
  });

  it('are compiled again when a run is given another Path', async () => {
    const main = workflow([externalize('Path', 'Stimulus'), include('a.bonsai'), output]);
    const file = join(scratch({ 'main.bonsai': main, 'a.bonsai': giving(1), 'b.bonsai': giving(2) }), 'main.bonsai');
    expect((await play(file)).values).toEqual([1]);
    expect((await play(file, {}, { properties: { Stimulus: 'b.bonsai' } })).values).toEqual([2]);
  });
});
