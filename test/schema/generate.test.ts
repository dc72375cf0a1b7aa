import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generate } from '../../src/schema/index.js';
import { scratch } from '../support/scratch.js';
import { AWKWARD } from './awkward-schemas.js';

it('writes C# in a namespace named after the schema', async () => {
  const file = join(scratch({ 'my_rig.json': JSON.stringify(AWKWARD.shapes.schema) }), 'my_rig.json');
  const { fileName, code } = await generate(file, { language: 'csharp' });
  expect(fileName).toBe('MyRig.cs');
  expect(code).toContain('namespace MyRig\n');
  expect(code).toContain('public override string? Kind { get; set; } = "dog";');
  expect(code).toContain('public partial class Lick : Event\n');
  expect(code).toContain('public long Lives { get; set; } = 9;');
});

it.each([
  ['csharp', 'my_lab.rig_v2', 'my_lab.rig_v2'],
  ['typescript', 'my_lab.event', 'my_lab.event'],
  ['csharp', 'my-lab.event', 'MyLab.Event'],
])('keeps as much of a given namespace as %s allows: %s', async (language, namespace, declared) => {
  const { code } = await generate(AWKWARD.shapes.schema, { language, namespace });
  expect(code).toMatch(new RegExp(`namespace ${declared}\\s`));
});

it('refuses a namespace that is no name', async () => {
  await expect(generate({ type: 'string' }, { namespace: '../up' })).rejects.toThrow(/cannot be a namespace/);
});
