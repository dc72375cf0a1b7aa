import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkFiles, workflowFilesAt } from '../../src/api/check.js';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { play } from '../support/workflows.js';
import { nupkg } from './support/assembly.js';
import {
  BONSAI_CONFIG,
  giving,
  including,
  nugetConfig,
  PART,
  partsAssembly,
  partsPackage,
  serve,
  serveRoutes,
} from './support/bonsai.js';

type Files = Record<string, string | Buffer>;

function lab(files: Files, path = PART) {
  const folder = scratch({ '.git/HEAD': '', 'rig/task.bonsai': including(path), ...files });
  const [file, logged] = [join(folder, 'rig/task.bonsai'), [] as string[]];
  const onLog = (message: string) => void logged.push(message);
  return {
    folder,
    logged,
    values: async (options = {}) => (await play(file, { onLog, ...options })).values,
    check: async (options = {}) => (await checkFiles([file], { onLog, ...options }))[0],
  };
}

const pinned = (sources: Record<string, string>, files: Files = {}, more = '') =>
  lab({ '.bonsai/Bonsai.config': BONSAI_CONFIG, '.bonsai/NuGet.config': nugetConfig(sources, more), ...files });

describe('source folders', () => {
  it('are found by their name, with dots for folders', async () => {
    const files = {
      'src/Lab.Parts/2 way/Answer.bonsai': giving(1),
      'src/bin/Lab.Parts/2 way/Answer.bonsai': giving(2),
    };
    expect(await lab(files, 'Lab.Parts:_2_way.Answer.bonsai').values()).toEqual([1]);
  });

  it("need no extension, even where the assembly's name has a dot", async () => {
    expect(await lab({ 'src/Lab.Parts/Answer.bonsai': giving(1) }, 'Lab.Parts:Answer').values()).toEqual([1]);
  });

  it('are found by the assembly that their project file names', async () => {
    const { values } = lab({
      'code/Other.csproj': '<Project><PropertyGroup><AssemblyName>Lab.Parts</AssemblyName></PropertyGroup></Project>',
      'code/Maths/Answer.bonsai': giving(1),
      'old/Lab.Parts/Maths/Answer.bonsai': giving(2),
    });
    expect(await values()).toEqual([1]);
  });

  it.each(['', 'src/Lab.Parts'])('can be mapped, to a checkout or to the folder in it (%s)', async (inside) => {
    const checkout = scratch({ 'src/Lab.Parts/Maths/Answer.bonsai': giving(3) });
    const { values } = lab({ 'Lab.Parts/Maths/Answer.bonsai': giving(1) });
    expect(await values({ packageSources: { 'Lab.Parts': join(checkout, inside) } })).toEqual([3]);
  });

  it('are not guessed between', async () => {
    const { values } = lab({
      'a/Lab.Parts/Maths/Answer.bonsai': giving(1),
      'b/Lab.Parts/Maths/Answer.bonsai': giving(2),
    });
    await expect(values()).rejects.toMatchObject({ code: 'ambiguous-include' });
  });

  it('make an absent workflow an error if they are known to be the package, and a warning if not', async () => {
    const files = { 'Lab.Parts/Maths/Answers.bonsai': giving(1) };
    const known = await lab({ ...files, 'Lab.Parts/Lab.Parts.csproj': '<Project />' }).check();
    expect(known.errors).toMatchObject([{ code: 'missing-resource', hint: 'did you mean Maths.Answers.bonsai?' }]);
    const named = lab(files);
    expect(await named.check()).toMatchObject({ errors: [], missing: [{ kind: 'include', name: PART }] });
    expect(named.logged).toEqual([expect.stringContaining('has no workflow Maths.Answer.bonsai')]);
  });

  it.for(['SainsburyWellcomeCentre+aeon_acquisition', 'bonvision+BonVision'])('serve %s', async (name, context) => {
    const reports = await checkFiles(workflowFilesAt(needsShared(context, 'corpus', name)), {});
    expect(reports.flatMap(({ missing }) => missing).filter(({ kind }) => kind === 'include')).toEqual([]);
    expect(reports.some(({ includedIn }) => includedIn !== undefined)).toBe(true);
  });
});

describe('packages on disk', () => {
  const installed = { '.bonsai/Packages/lab.kit.1.2.0/lib/net472/Lab.Parts.dll': partsAssembly(4) };

  it('come from the assembly that Bonsai.config locates, unless the environment is off', async () => {
    const { values, check } = pinned({}, installed);
    expect(await values()).toEqual([4]);
    expect((await check({ environment: false })).missing).toHaveLength(1);
  });

  it('make an absent workflow an error', async () => {
    const { values } = pinned({}, { ...installed, 'rig/task.bonsai': including('Lab.Parts:Maths.answer.bonsai') });
    await expect(values()).rejects.toThrow('did you mean Maths.Answer.bonsai?');
  });

  it.each(['Lab.Kit.1.2.0.nupkg', 'LAB.KIT.1.2.nupkg', 'lab.kit/1.2.0/lab.kit.1.2.0.nupkg'])(
    'come from the pinned version in a folder, as %s',
    async (name) => {
      const files = { [`feed/${name}`]: partsPackage(5), 'feed/Lab.Kit.1.3.0.nupkg': partsPackage(6, '1.3.0') };
      expect(await pinned({ Gone: 'D:\\feed', Lab: '..\\Feed' }, files).values()).toEqual([5]);
    },
  );

  const altered = Buffer.from(partsPackage(5).toString('latin1').replace('<Value>5', '<Value>6'), 'latin1');
  it.each<[string, Files]>([
    ['is damaged, or was altered', { '': altered }],
    ['does not match the .sha512', { '': partsPackage(5), '.sha512': 'AAAA' }],
    ['is Lab.Kit 1.3.0, not Lab.Kit 1.2.0', { '': partsPackage(5, '1.3.0') }],
    ['not a NuGet package', { '': 'text' }],
    ['escapes', { '': nupkg('Lab.Kit', '1.2.0', { 'lib/%2E%2E/..\\out.dll': partsAssembly(1) }) }],
    ['not a .NET assembly', { '': nupkg('Lab.Kit', '1.2.0', { 'lib/net472/Lab.Parts.dll': Buffer.alloc(99) }) }],
  ])('are refused with "%s"', async (message, bySuffix) => {
    const files = Object.entries(bySuffix).map(([suffix, bytes]) => [`feed/Lab.Kit.1.2.0.nupkg${suffix}`, bytes]);
    await expect(pinned({ Lab: '../feed' }, Object.fromEntries(files)).values()).rejects.toThrow(message);
  });
});

describe('feeds', () => {
  it('of version 3 are asked once, and only when an include needs it', async () => {
    const routes: Files = { '/flat/lab.kit/1.2.0/lab.kit.1.2.0.nupkg': partsPackage(7) };
    const { url, requests } = await serveRoutes(routes);
    routes['/index.json'] = JSON.stringify({
      resources: [{ '@id': `${url}/flat/`, '@type': 'PackageBaseAddress/3.0.0' }],
    });
    const { folder, values } = pinned({ Lab: `${url}/index.json` }, { 'plain.bonsai': giving(1) });
    await play(join(folder, 'plain.bonsai'));
    expect(requests).toEqual([]);
    expect([await values(), await values()]).toEqual([[7], [7]]);
    expect(requests).toHaveLength(2);
    expect(readFileSync(join(folder, '.bonsai/Bonsai.config'), 'utf8')).toBe(BONSAI_CONFIG);
  });

  it('of version 2 work with or without entries, after one that lacks the package', async () => {
    const { url } = await serveRoutes({
      "/atom/Packages(Id='Lab.Kit',Version='1.2.0')": '<entry><content src="/files/kit" /></entry>',
      '/files/kit': partsPackage(8),
      '/plain/package/Lab.Kit/1.2.0': partsPackage(9),
    });
    expect(await pinned({ Empty: `${url}/empty`, Lab: `${url}/atom/` }).values()).toEqual([8]);
    expect(await pinned({ Lab: `${url}/plain` }).values()).toEqual([9]);
  });

  it('get their password, which no other host and no message does', async () => {
    const seen: unknown[] = [];
    const storage = await serve(
      ({ headers }, response) => (seen.push(headers.authorization), response.end(partsPackage(7))),
    );
    const { url } = await serve(({ headers }, response) => {
      if (headers.authorization !== `Basic ${btoa('rig:hunter2')}`) return response.writeHead(401).end();
      response.end(`<entry><content src="${storage.url}/kit" /></entry>`);
    });
    const login = `<packageSourceCredentials><Our_x0020_lab><add key="Username" value="rig" />
      <add key="ClearTextPassword" value="hunter2" /></Our_x0020_lab></packageSourceCredentials>`;
    expect(await pinned({ 'Our lab': url }, {}, login).values()).toEqual([7]);
    expect(seen).toEqual([undefined]);

    const refused = pinned({ Lab: url.replace('//', '//rig:hunter3@') });
    await refused.check();
    expect(refused.logged[0]).toContain('HTTP 401');
    expect(refused.logged.join()).not.toContain('hunter');
  });

  it.each<[string, Parameters<typeof serve>[0]]>([
    ['cannot be reached', (request) => request.destroy()],
    ['was silent', () => vi.advanceTimersByTime(8000)],
    ['does not answer as a NuGet feed', (_, response) => response.end('<html>')],
  ])('leave the include missing, and the file sound, where one %s', async (cause, listener) => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const { check, logged } = pinned({ Lab: `${(await serve(listener)).url}/index.json` });
    expect(await check()).toMatchObject({ errors: [], missing: [{ name: PART }] });
    expect(logged[0]).toContain(cause);
  });
});
