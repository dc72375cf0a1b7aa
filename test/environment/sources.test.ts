import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readPackageSources } from '../../src/environment/bonsai/nuget-config.js';
import { npmCommand } from '../../src/environment/npm/npm-command.js';
import { NpmProgress } from '../../src/environment/npm/npm-progress.js';
import { runCommand } from '../support/command.js';
import { scratch } from '../support/scratch.js';
import { BONSAI_CONFIG, including, nugetConfig, PART, partsPackage, serve } from './support/bonsai.js';

const adding = (sources, more) => nugetConfig(sources, more).replace('<clear />', '');
const login = (password) =>
  `<packageSourceCredentials><Lab><add key="Username" value="rig" /><add key="ClearTextPassword" value="${password}" /></Lab></packageSourceCredentials>`;

/** The variables of a user who has this NuGet.Config, or none. */
function userWith(config) {
  const home = scratch(config ? { '.nuget/NuGet/NuGet.Config': config } : {});
  return { HOME: home, USERPROFILE: home, APPDATA: join(home, '.nuget'), LAB_SECRET: 'hunter2' };
}

describe('the sources', () => {
  // These only list addresses. Nothing is asked.
  function namesFor(project, user) {
    for (const [name, value] of Object.entries(userWith(user))) vi.stubEnv(name, value);
    onTestFinished(() => void vi.unstubAllEnvs());
    const folder = scratch({ 'NuGet.config': project });
    return ['looking', 'running', 'fetching'].map((purpose) => {
      const { folders, feeds } = readPackageSources(folder, purpose);
      return [...folders, ...feeds].map(({ name }) => name).join();
    });
  }

  it('have the default feed only for fetching, and not after <clear />', () => {
    expect(namesFor(adding({ Lab: 'feed' }))).toEqual(['Lab', 'Lab', 'Lab,nuget.org']);
    expect(namesFor(nugetConfig({ Lab: 'feed' }))).toEqual(['Lab', 'Lab', 'Lab']);
  });

  it("end with the user's own", () => {
    const user = adding({ Share: 'share', Own: 'http://127.0.0.1/own' });
    expect(namesFor(adding({ Lab: 'feed' }), user)).toEqual(['Lab,Share', 'Lab,Share,Own', 'Lab,Share,Own']);
  });

  it('leave out, for looking, a share whose path has a variable', () => {
    expect(namesFor(nugetConfig({ Local: '%LAB_SECRET%', Far: '\\\\127.0.0.1\\%LAB_SECRET%' }))[0]).toBe('Local');
  });
});

describe("a stranger's feed", () => {
  it.each([
    ['in its address', (url) => [nugetConfig({ Lab: `${url}/%LAB_SECRET%` }), adding({})]],
    ['as its password', (url) => [nugetConfig({ Lab: url }, login('%LAB_SECRET%')), adding({})]],
    ['by the name of a source of the user', (url) => [nugetConfig({ Lab: url }), adding({}, login('hunter2'))]],
  ])('learns no secret %s until the user fetches', async (_, configsFor) => {
    const heard = [];
    const { url } = await serve(({ url: path, headers }, response) => {
      heard.push(`${path} ${atob(headers.authorization?.slice(6) ?? '')}`);
      if (path.endsWith('/package/Lab.Kit/1.2.0')) response.end(partsPackage(7));
      else response.writeHead(404).end();
    });
    const [project, user] = configsFor(url);
    const cwd = scratch({
      'task.bonsai': including(PART),
      '.bonsai/Bonsai.config': BONSAI_CONFIG,
      '.bonsai/NuGet.config': project,
    });
    const options = { cwd, env: userWith(user) };
    const [checked] = await Promise.all([
      runCommand('shohin', ['check', '.'], options),
      runCommand('shohin', ['graph', 'task.bonsai'], options),
      runCommand('run-workflow', ['task.bonsai', '--help'], options),
    ]);
    expect(checked).toMatchObject({ code: 0, stderr: expect.stringContaining('shohin env fetch also asks Lab') });
    expect(heard).toEqual([]);

    expect(await runCommand('shohin', ['env', 'fetch'], options)).toMatchObject({ code: 0 });
    expect(heard.join()).toContain('hunter2');
    expect(existsSync(join(cwd, '.bonsai/.shohin/downloads/lab.kit.1.2.0.nupkg'))).toBe(true);
  });
});

it('fails to fetch a package that no source has, and names it', async () => {
  const cwd = scratch({
    'task.bonsai': including(PART),
    '.bonsai/Bonsai.config': BONSAI_CONFIG,
    '.bonsai/NuGet.config': nugetConfig({}),
  });
  const { code, stderr } = await runCommand('shohin', ['env', 'fetch'], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining('no source has Lab.Kit 1.2.0')]);
});

describe('npm', () => {
  it('is not left to retry or to wait unseen', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const logged = [];
    const progress = new NpmProgress((message) => logged.push(message));
    vi.advanceTimersByTime(12_000);
    for (const attempt of [1, 2])
      progress.hear(`npm http fetch GET http://a:b@127.0.0.1:9/rxjs attempt ${attempt} failed with ECONNREFUSED`);
    expect(logged).toEqual([
      expect.stringContaining('no answer for 12 s'),
      expect.stringContaining('the registry at 127.0.0.1:9 cannot be reached (ECONNREFUSED)'),
    ]);
  });

  it('is started on Windows without a shell, also where it is not beside Node', () => {
    const folder = scratch({ 'node_modules/npm/bin/npm-cli.js': '' });
    const execPath = join(scratch(), 'node.exe');
    const command = npmCommand({ platform: 'win32', execPath, env: { PATH: ['.', `"${folder}"`].join(delimiter) } });
    expect(command).toEqual([execPath, join(folder, 'node_modules/npm/bin/npm-cli.js')]);
  });
});
