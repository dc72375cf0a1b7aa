import { execFileSync, execSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { extract, Header } from 'tar';
import { expect, type TestContext } from 'vitest';
import { runCommand, startCommand } from '../../support/command.js';
import { isWindows, needsProgram } from '../../support/requirements.js';
import { scratch } from '../../support/scratch.js';
import { nugetConfig } from './bonsai.js';

/** An npm package's tarball. The names of `files` are written as they are given, under `package/`. */
export function tarball(manifest: object, files: Record<string, string> = {}) {
  const blocks = Object.entries({ 'package.json': JSON.stringify(manifest), ...files }).flatMap(([name, text]) => {
    const content = Buffer.from(text);
    const header = new Header({ path: `package/${name}`, size: content.length, mode: 0o644, type: 'File' });
    header.encode();
    return [header.block!, content, Buffer.alloc(-content.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

/** Says which shohin it is, and which lab-ops is installed beside it. */
export const standInRunner = (version: string) => `
  const ops = await import('lab-ops').then(({ version }) => version, () => 'none');
  await new Promise((resolve) => setTimeout(resolve, 1));
  console.log('shohin ${version}, ops ' + ops);
  if (process.argv.includes('--print')) process.exitCode = 7;`;

export const standInManifest = (version: string) => ({
  name: 'shohin',
  version,
  type: 'module',
  bin: { 'run-workflow': 'run.js', shohin: 'run.js' },
});

export const standIn = (version: string) => tarball(standInManifest(version), { 'run.js': standInRunner(version) });

export const ops = (version: string, more: object = {}) =>
  tarball(
    { name: 'lab-ops', version, type: 'module', main: 'index.js', shohin: { assemblies: ['Lab.Ops'] }, ...more },
    { 'index.js': `export const version = '${version}';`, 'notes.txt': 'notes' },
  );

export const git = (cwd: string, ...args: string[]) =>
  execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
    cwd,
    stdio: 'pipe',
  }).toString();

export function commitAll(folder: string) {
  for (const args of [['init'], ['add', '-A'], ['commit', '-m', 'Snapshot']]) git(folder, ...args);
}

/** Commands and files in a folder. Unless `env` says otherwise, npm is offline, with a cache of its own. */
export function at(folder: string, env: Record<string, string | undefined> = {}) {
  const options = { cwd: folder, env: { npm_config_cache: scratch(), npm_config_offline: 'true', ...env } };
  const path = (name: string) => join(folder, name);
  const tryEnv = (...args: string[]) => runCommand('shohin', ['env', ...args], options);
  return {
    folder,
    options,
    path,
    tryEnv,
    read: (name: string) => readFileSync(path(name), 'utf8'),
    write(name: string, content: string | Buffer) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    },
    async env(...args: string[]) {
      const { code, stdout, stderr } = await tryEnv(...args);
      expect(code, stderr).toBe(0);
      return stdout;
    },
    run: (...args: string[]) => runCommand('run-workflow', ['task.bonsai', ...args], options),
    start: (more: Record<string, string> = {}) =>
      startCommand('run-workflow', ['task.bonsai'], { ...options, env: { ...options.env, ...more } }),
  };
}

const RELEASED = fileURLToPath(new URL('../fixtures/written-by-40bd7a0.tar.gz', import.meta.url));

/** A project in which commit 40bd7a0 pinned and installed the stand-in and lab-ops 1.0.0, from its folder `feed`. */
export function project(files: Record<string, string | Buffer> = {}, env: Record<string, string | undefined> = {}) {
  const lab = at(scratch(), env);
  extract({ file: RELEASED, cwd: lab.folder, sync: true, preservePaths: true, preserveOwner: false });
  for (const [name, content] of Object.entries(files)) lab.write(name, content);
  return lab;
}

/** The same, set up by the shohin under test, with npm. */
export async function newProject(files: Record<string, string | Buffer> = {}) {
  const lab = at(
    scratch({
      'task.bonsai': '',
      'feed/shohin-9.0.0.tgz': standIn('9.0.0'),
      'feed/lab-ops-1.0.0.tgz': ops('1.0.0'),
      '.bonsai/NuGet.config': nugetConfig({ Lab: '..\\feed' }),
      '.bonsai/package.json': '{ "dependencies": { "lab-ops": "file:../feed/lab-ops-1.0.0.tgz" } }',
      ...files,
    }),
  );
  await lab.env('init', '--shohin', '9.0.0');
  return lab;
}

/** Runs a copy's launcher where there is Node, but no npm. */
export function launchCopy(context: TestContext, copy: string) {
  const PATH = scratch();
  const options = { cwd: copy, env: { PATH }, encoding: 'utf8' } as const;
  if (isWindows) {
    // A link would need an administrator.
    writeFileSync(join(PATH, 'node.cmd'), `@"${process.execPath}" %*\r\n`);
    return execSync('run-workflow.cmd task.bonsai', options);
  }
  symlinkSync(process.execPath, join(PATH, 'node'));
  symlinkSync(needsProgram(context, 'dirname'), join(PATH, 'dirname'));
  return execFileSync(join(copy, 'run-workflow'), ['task.bonsai'], options);
}
