import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { needsProgram } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { BONSAI_CONFIG, serve } from './support/bonsai.js';
import {
  at,
  commitAll,
  git,
  newProject,
  ops,
  project,
  standIn,
  standInManifest,
  standInRunner,
  tarball,
} from './support/project.js';

const snapshotOf = ({ read }: ReturnType<typeof at>) =>
  read('.bonsai/package.json') + read('.bonsai/package-lock.json');

describe('init', () => {
  it("overwrites nothing of Bonsai's, and changes nothing the second time", async () => {
    const theirs = {
      '.bonsai/Bonsai.config': BONSAI_CONFIG,
      '.bonsai/Setup.ps1': 'theirs',
      '.bonsai/Setup.cmd': 'theirs',
    };
    const lab = await newProject({ ...theirs, '.bonsai/.gitignore': 'Packages\r\n*.exe' });
    const first = snapshotOf(lab);
    await lab.env('init');
    for (const [name, text] of Object.entries(theirs)) expect(lab.read(name)).toBe(text);
    expect(lab.read('.bonsai/.gitignore')).toBe(
      'Packages\r\n*.exe\r\nnode_modules/\r\n.shohin/\r\n!tarballs/*.tgz\r\n',
    );
    for (const kind of ['sh', 'ps1', 'cmd'])
      expect(lab.read(`.bonsai/Setup-shohin.${kind}`)).toContain('Setup-shohin.mjs');
    expect(snapshotOf(lab)).toBe(first);
    expect(JSON.parse(lab.read('.bonsai/package.json')).shohin).toEqual({ environment: 1 });
  });

  it('takes a place and a name, and leaves nothing behind if it fails', async () => {
    const lab = at(scratch({ 'shohin.tgz': standIn('9.0.0'), 'other.tgz': ops('1.0.0') }));
    const refused = await lab.tryEnv('init', '-o', 'rigs/a', '--shohin', 'other.tgz');
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('another package') });
    expect(existsSync(lab.path('rigs'))).toBe(false);
    await lab.env('init', '-o', 'rigs/a', '-n', 'tools', '--shohin', 'shohin.tgz');
    expect(await lab.env('restore', '--env', 'rigs/a/tools')).toContain('up to date');
  });

  it('pins a git URL at a commit, builds it, and follows the branch on update', async (context) => {
    needsProgram(context, 'git');
    const manifest = { ...standInManifest('9.0.0'), files: ['run.js'], scripts: { prepare: 'cp source.js run.js' } };
    const origin = at(scratch({ 'package.json': JSON.stringify(manifest), 'source.js': standInRunner('first') }));
    commitAll(origin.folder);
    const lab = at(scratch({ 'task.bonsai': '' }));
    await lab.env('init', '--shohin', `git+file://${origin.folder}`);
    origin.write('source.js', standInRunner('second'));
    commitAll(origin.folder);
    rmSync(lab.path('.bonsai/node_modules'), { recursive: true });
    expect((await lab.run()).stdout).toBe('shohin first, ops none\n');
    await lab.env('update');
    expect(await lab.run()).toMatchObject({ stdout: 'shohin second, ops none\n', stderr: '' });
  });
});

describe('add, remove and update', () => {
  it('find tarballs by name, with what they depend on', async () => {
    const lab = project({
      'feed/lab-ops-1.10.0.tgz': ops('1.10.0', { dependencies: { '@lab/maths': '^2.0.0' } }),
      'feed/lab-ops-1.9.0.tgz': ops('1.9.0'),
      'feed/lab-ops-2.0.0-beta.tgz': ops('2.0.0-beta'),
      'feed/lab-maths-2.1.0.tgz': tarball({ name: '@lab/maths', version: '2.1.0' }),
      'feed/lab-maths-3.0.0.tgz': tarball({ name: '@lab/maths', version: '3.0.0' }),
    });
    expect(await lab.env('update', 'lab-ops')).toBe('changed lab-ops from 1.0.0 to 1.10.0\nadded @lab/maths 2.1.0\n');
    expect(await lab.env('update')).toBe('the listed packages are unchanged\n');
    expect(await lab.env('add', 'lab-ops@1.9')).toBe('changed lab-ops from 1.10.0 to 1.9.0\n');
    expect((await lab.run()).stdout).toBe('shohin 9.0.0, ops 1.9.0\n');
    await lab.env('remove', 'lab-ops', '@lab/maths');
    expect(snapshotOf(lab)).not.toContain('lab');
    expect(await lab.run()).toMatchObject({ stdout: 'shohin 9.0.0, ops none\n', stderr: '' });
  });

  it('give a clone all that it needs, even of a package from outside the project', async (context) => {
    needsProgram(context, 'git');
    const outside = scratch({
      'package.json': '{ "name": "lab-ops", "version": "3.0.0" }',
      'index.js': 'exports.version = 3',
    });
    const lab = await newProject({ '.gitignore': '*.tgz\n!feed/*' });
    await lab.env('add', outside);
    commitAll(lab.folder);
    expect(git(lab.folder, 'ls-files')).not.toMatch(/node_modules|\.shohin\//);
    const elsewhere = scratch();
    for (const name of ['launched', 'set up']) git(elsewhere, 'clone', lab.folder, name);
    for (const folder of [outside, lab.folder]) rmSync(folder, { recursive: true });

    const [launched, setUp] = ['launched', 'set up'].map((name) => at(join(elsewhere, name)));
    expect((await launched.run()).stdout).toBe('shohin 9.0.0, ops 3\n');
    expect(git(launched.folder, 'status', '--short')).toBe('');
    execFileSync(setUp.path('.bonsai/Setup-shohin.sh'), { env: { ...process.env, ...setUp.options.env } });
    expect(await setUp.run()).toMatchObject({ stdout: 'shohin 9.0.0, ops 3\n', stderr: '' });
  });

  it.each([
    ['{', /package-lock\.json cannot be read/],
    ['{}', /package-lock\.json pins no shohin/],
  ])('have a set-up script that says what is wrong with the lock file %s', async (text, expected) => {
    const lab = project();
    rmSync(lab.path('.bonsai/node_modules'), { recursive: true });
    writeFileSync(lab.path('.bonsai/package-lock.json'), text);
    const options = { env: { ...process.env, ...lab.options.env }, encoding: 'utf8' } as const;
    const { status, stderr } = spawnSync(lab.path('.bonsai/Setup-shohin.sh'), options);
    expect(status).toBe(2);
    expect(stderr).toMatch(expected);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it('use the registry of .npmrc, and keep its token and address out of the snapshot', async () => {
    const versions = ['4.0.0'];
    let isTampered = false;
    const { url } = await serve(({ url: path, headers }, response) => {
      if (headers.authorization !== 'Bearer hunter2') return response.writeHead(401).end();
      if (path !== '/lab-ops') return response.end(ops(isTampered ? '6.6.6' : /\d\.\d\.\d/.exec(path!)![0]));
      const entries = versions.map((version) => {
        const integrity = `sha512-${createHash('sha512').update(ops(version)).digest('base64')}`;
        return [
          version,
          { name: 'lab-ops', version, dist: { tarball: `${url}/lab-ops/-/lab-ops-${version}.tgz`, integrity } },
        ];
      });
      const document = {
        name: 'lab-ops',
        'dist-tags': { latest: versions.at(-1) },
        versions: Object.fromEntries(entries),
      };
      response
        .writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' })
        .end(JSON.stringify(document));
    });
    const env = {
      npm_config_offline: 'false',
      npm_config_fetch_retries: '0',
      npm_config_registry: undefined,
      NPM_CONFIG_REGISTRY: undefined,
    };
    const lab = project({ '.npmrc': `registry=${url}/\r\n${url.slice(5)}/:_authToken=hunter2\r\n` }, env);
    expect(await lab.env('add', 'lab-ops@4')).toBe('changed lab-ops from 1.0.0 to 4.0.0\n');
    versions.push('5.0.0');
    expect(await lab.env('update', 'lab-ops')).toBe('changed lab-ops from 4.0.0 to 5.0.0\n');
    expect(snapshotOf(lab)).not.toMatch(/hunter2|127\.0\.0\.1/);
    expect(await lab.run()).toMatchObject({ stdout: 'shohin 9.0.0, ops 5.0.0\n', stderr: '' });

    const refused = await lab.tryEnv('add', `${url.replace('//', '//rig:hunter2@')}/lab-ops-4.0.0.tgz`);
    expect(refused).toMatchObject({ code: 2, stderr: expect.not.stringContaining('hunter2') });

    isTampered = true;
    rmSync(lab.path('.bonsai/node_modules/lab-ops'), { recursive: true });
    expect(await at(lab.folder, env).run()).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('may have been altered'),
    });
  });

  it('change nothing when they refuse', async () => {
    const lab = project({
      'escapes.tgz': tarball({ name: 'escapes', version: '1.0.0' }, { '../../out.js': '' }),
      'cut.tgz': ops('2.0.0').subarray(0, 90),
      'rival.tgz': ops('1.0.0', { name: 'rival' }),
      'unbuilt.tgz': ops('2.0.0', { main: 'dist/index.js' }),
    });
    const before = snapshotOf(lab);
    for (const [command, spec, message] of [
      ['add', 'escapes.tgz', 'the entry "package/../../out.js" escapes'],
      ['add', 'cut.tgz', 'not a sound npm package'],
      ['add', 'absent.tgz', 'no such file'],
      ['add', 'rival.tgz', 'both provide Lab.Ops'],
      ['add', 'unbuilt.tgz', 'lacks its own file dist/index.js'],
      ['add', 'lab-absent', 'npm install failed'],
      ['remove', 'lab-op', 'did you mean lab-ops?'],
      ['remove', 'shohin', 'always pins shohin'],
    ]) {
      expect(await lab.tryEnv(command, spec)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
    }
    expect(snapshotOf(lab)).toBe(before);
    expect(readdirSync(lab.path('.bonsai/.shohin'))).toEqual(['.gitignore']);
    expect(await lab.run()).toMatchObject({ stdout: 'shohin 9.0.0, ops 1.0.0\n', stderr: '' });
  });
});
