import { join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { op, output, play, workflow } from '../support/workflows.js';
import { object } from './workflows.js';

/** A schema whose class Rig says which file it came from. */
const schema = (from, rest = {}) =>
  JSON.stringify({ ...rest, $defs: { Rig: object({ from: { type: 'string', default: from } }) } });

function project(files, clrName = 'MyLab;assembly=Extensions') {
  const main = workflow([op('p1:Rig'), output], undefined, { p1: clrName });
  return scratch({ 'repo/.git/HEAD': '', 'repo/src/task/main.bonsai': main, ...files });
}

const mainOf = (folder) => join(folder, 'repo/src/task/main.bonsai');
const sourceOf = async (folder, settings) => (await play(mainOf(folder), settings)).values[0].From;

it.each([
  ['its name, beside the workflow', { 'repo/src/task/my-lab.json': schema('right') }],
  ['its name, in YAML and UTF-16', { 'repo/schema/my_lab.yaml': Buffer.from(`\uFEFF${schema('right')}`, 'utf16le') }],
  ['its title, in a subfolder', { 'repo/src/task/config/schemas/a.json': schema('right', { title: 'MyLab' }) }],
  [
    'the C# file that is named after it',
    {
      'repo/schema/my_rig.json': schema('right'),
      'repo/src/task/Extensions/MyRig.Generated.cs': '// x\nnamespace MyLab\n{',
    },
  ],
])('finds a schema by %s, before one that only has the class', async (_, files) => {
  expect(await sourceOf(project({ ...files, 'repo/src/task/Extensions/other.json': schema('wrong') }))).toBe('right');
});

it('takes the nearest, and passes over data and broken files', async () => {
  const folder = project({
    'repo/src/task/Extensions/my-lab.yml': 'from: data',
    'repo/src/task/broken.json': '{"properties": ',
    'repo/src/near.json': schema('near'),
    'repo/far.json': schema('far'),
  });
  expect(await sourceOf(folder)).toBe('near');
});

it('names the candidates of a tie, which a setting then decides', async () => {
  const folder = project({ 'repo/a.json': schema('a'), 'repo/b.json': schema('b') });
  await expect(sourceOf(folder)).rejects.toThrow(/MyLab could come from .*a\.json or .*b\.json[^]*--schema/);
  for (const suffix of ['', '=MyLab'])
    expect(await sourceOf(folder, { schemas: [join(folder, 'repo/b.json') + suffix] })).toBe('b');
});

it('reports the fault of a schema with the right name', async () => {
  const folder = project({ 'repo/src/task/my-lab.json': '{"properties":\n{', 'repo/other.json': schema('other') });
  await expect(sourceOf(folder)).rejects.toThrow(/my-lab\.json:2/);
});

it.each([
  ['above the root of the project', { 'my-lab.json': schema('') }, undefined],
  ['in node_modules', { 'repo/node_modules/my-lab.json': schema('') }, undefined],
  ['for a hardware package', { 'repo/src/task/rig.json': schema('') }, 'Harp.Behavior;assembly=Harp.Behavior'],
  ["for Bonsai's own", { 'repo/src/task/Bonsai.Vision.json': schema('') }, 'Bonsai.Vision;assembly=Bonsai.Vision'],
])('takes no schema %s', async (_, files, clrName) => {
  await expect(loadWorkflow(mainOf(project(files, clrName)))).rejects.toThrow(/Rig/);
});

it("finds a package's schema in the package's source", async () => {
  const folder = project(
    { 'repo/src/Aeon.Environment/ChannelMap.json': schema('right') },
    'Aeon.Environment;assembly=Aeon.Environment',
  );
  expect(await sourceOf(folder)).toBe('right');
});
