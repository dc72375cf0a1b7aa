import { join, normalize, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readBonsaiConfig } from '../../src/environment/bonsai/bonsai-config.js';
import { readPackageSources } from '../../src/environment/bonsai/nuget-config.js';
import { redacted } from '../../src/environment/credentials.js';
import { readSnapshot } from '../../src/environment/npm/snapshot.js';
import { scratch } from '../support/scratch.js';
import { BONSAI_CONFIG, nugetConfig } from './support/bonsai.js';

function faultOf(read: () => unknown) {
  try {
    read();
  } catch (error) {
    return { ...(error as object), message: (error as Error).message };
  }
}

describe('NuGet.config', () => {
  const below = (items: string, more = '') =>
    `<configuration><packageSources>${items}</packageSources>${more}</configuration>`;
  function sourcesWith(nearest: string) {
    const root = scratch({
      'nuget.config': nugetConfig({ Top: 'top\\packages', Shared: 'shared' }),
      'rig/.bonsai/NuGet.Config': Buffer.from(`\uFEFF${nearest}`, 'utf16le'),
    });
    return { root, ...readPackageSources(join(root, 'rig/.bonsai'), 'running') };
  }

  it.each([
    [below('<add key="Gallery" value="Gallery" />'), ['rig/.bonsai/Gallery', 'top/packages', 'shared']],
    [below('<add key="SHARED" value="..\\own" />'), ['rig/own', 'top/packages']],
    [below('<add key="A" value="a" /><clear /><add key="B" value="b" />'), ['rig/.bonsai/b']],
    [below('<remove key="Top" />'), ['shared']],
    [below('', '<disabledPackageSources><add key="Shared" value="True" /></disabledPackageSources>'), ['top/packages']],
  ])('merges with the files above it: %s', (text, expected) => {
    const { root, folders } = sourcesWith(text);
    expect(folders.map(({ folder }) => relative(root, folder))).toEqual(expected.map(normalize));
  });

  it('maps a package to the sources with the longest pattern', () => {
    const { folders } = sourcesWith(
      below(
        '',
        `<packageSourceMapping><packageSource key="Top"><package pattern="*" /></packageSource>
         <packageSource key="Shared"><package pattern="Lab.*" /></packageSource></packageSourceMapping>`,
      ),
    );
    expect(['lab.kit', 'Other'].map((id) => folders.map(({ offers }) => offers(id)))).toEqual([
      [false, true],
      [true, false],
    ]);
  });

  it.each([
    below('\n<add key="Lab" />'),
    below('\n<add key="Lab" value="http://rig:hunter2@" />'),
    below('', '\n<add key="ClearTextPassword" value=hunter2 />'),
  ])('is refused at its line, with no password: %s', (text) => {
    const fault = faultOf(() => sourcesWith(text));
    expect(fault).toMatchObject({ line: 2, file: expect.stringContaining('NuGet.Config') });
    expect(JSON.stringify(fault)).not.toContain('hunter2');
  });
});

it.each([
  ['</Packages>', '', 'the XML is broken'],
  ['version="1.2.0"', '', 'has no version'],
  ['version="1.2.0"', 'version="new"', '"new" is not a version'],
  ['id="Lab.Kit"', 'id="../Kit"', "is not a package's id"],
  ['id="Lab.Kit"', 'id="lab.camera"', 'is listed twice'],
  ['PackageConfiguration', 'configuration', 'the root element is configuration'],
])('refuses a Bonsai.config with %s as "%s"', (from, to, message) => {
  const folder = scratch({ 'Bonsai.config': BONSAI_CONFIG.replaceAll(from, to) });
  expect(faultOf(() => readBonsaiConfig(join(folder, 'Bonsai.config')))).toMatchObject({
    message: expect.stringContaining(message),
    line: expect.any(Number),
  });
});

it.each([
  ['{\n"a": hunter2 }', '{}', { line: 2, message: 'the JSON is broken: invalid symbol' }],
  ['[]', '{}', { message: 'the file must hold a JSON object' }],
  ['{ "dependencies": { "../up": "1" } }', '{}', { message: `"../up" is not a package's name` }],
  ['{ "shohin": { "environment": 2 } }', '{}', { code: 'newer-format' }],
  ['{}', '{ "packages": {\n<<<<<<< HEAD\n} }', { line: 2, hint: 'it has the marks of a merge conflict' }],
  ['{}', '{ "packages": { "node_modules/../../up": {} } }', { message: expect.stringContaining('escapes') }],
])('refuses the snapshot %j with the lock %j', (manifest, lock, fault) => {
  const folder = scratch({ 'package.json': manifest, 'package-lock.json': lock });
  expect(faultOf(() => readSnapshot(folder))).toMatchObject(fault);
});

it.each([
  ['git+https://rig:p@ss@lab.example/a.git', 'git+https://***@lab.example/a.git'],
  ['https://token@lab.example/a.tgz', 'https://***@lab.example/a.tgz'],
  ['https://lab.example/a.tgz?v=1&private_token=abc', 'https://lab.example/a.tgz?v=1&private_token=***'],
  ['//lab.example/:_authToken=abc', '//lab.example/:_authToken=***'],
  ['git+ssh://git@lab.example:22/a.git', 'git+ssh://git@lab.example:22/a.git'],
  ['https://lab.example/@lab/ops', 'https://lab.example/@lab/ops'],
])('shows %s as %s', (text, shown) => {
  expect(redacted(text)).toBe(shown);
});
