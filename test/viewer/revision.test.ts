import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, type TestContext } from 'vitest';
import { runCommand } from '../support/command.js';
import { needsProgram } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { include, range, workflow } from '../support/workflows.js';

const counting = (count: number) => workflow([range(0, count)]);
const FILES = { 'src/task.bonsai': workflow([include('Parts\\Reward')]), 'src/Parts/Reward.bonsai': counting(1) };
const CHANGE = 'changed Reward > Range (Reward.bonsai:2): Count: 1 → 2\n';

function repository(context: TestContext, files: Record<string, string> = FILES) {
  const [program, top, temporary] = [needsProgram(context, 'git'), scratch(files), scratch({})];
  const settings = ['user.name=Test', 'user.email=test@example.test', 'commit.gpgsign=false'].flatMap((each) => [
    '-c',
    each,
  ]);
  const git = (folder: string, ...args: string[]) =>
    execFileSync(program, [...settings, ...args], { cwd: join(top, folder), stdio: 'pipe' })
      .toString()
      .trim();
  const commit = (folder = '.') =>
    [['init'], ['add', '-A'], ['commit', '-m', 'A']].forEach((args) => git(folder, ...args));
  const write = (path: string, text: string) => writeFileSync(join(top, path), text);
  async function against(older: string) {
    const args = ['graph', 'task.bonsai', '--against', older, '-o', 'changes.svg'];
    const result = await runCommand('shohin', args, {
      cwd: join(top, 'src'),
      env: { TMPDIR: temporary, TEMP: temporary },
    });
    expect(readdirSync(temporary)).toEqual([]);
    return result;
  }
  return { top, git, commit, write, against };
}

describe('shohin graph --against', () => {
  it('compares included files with those of a revision, and reports one that was deleted', async (context) => {
    const { top, commit, write, against } = repository(context);
    commit();
    expect(await against('HEAD')).toEqual({ code: 0, stdout: 'no differences\n', stderr: '' });
    write('src/Parts/Reward.bonsai', counting(2));
    expect((await against('HEAD')).stdout).toBe(CHANGE);
    rmSync(join(top, 'src/Parts/Reward.bonsai'));
    expect((await against('HEAD')).stdout).toMatch(/^changed Reward .*: Parts\\Reward is gone, or cannot be read\n$/);
  });

  it('prefers a file of that name, and names an include that both versions read from one file', async (context) => {
    const { git, commit, write, against } = repository(context);
    commit();
    git('.', 'tag', 'v1');
    write('src/Parts/Reward.bonsai', counting(2));
    write('src/v1', FILES['src/task.bonsai']);
    expect((await against('v1')).stdout).toBe(
      'not compared Parts\\Reward: both versions read the same file\nno differences in what was compared\n',
    );
  });

  it.skipIf(process.platform === 'win32')("follows links, submodules and a package's source", async (context) => {
    const { top, commit, write, against } = repository(context, {
      'src/task.bonsai': workflow([include('Parts\\Reward'), include('Lab.Tools:Cue.bonsai')], []),
      'shared/Reward.bonsai': counting(1),
      'tools/Lab.Tools.csproj': '<Project />',
      'tools/Cue.bonsai': counting(5),
    });
    symlinkSync('../shared', join(top, 'src/Parts'));
    commit('shared');
    commit();
    write('shared/Reward.bonsai', counting(2));
    write('tools/Cue.bonsai', counting(6));
    expect((await against('HEAD')).stdout).toBe(`${CHANGE}changed Cue > Range (Cue.bonsai:2): Count: 5 → 6\n`);
  });

  it('refuses what is no revision, one without the file, and one in which it is broken', async (context) => {
    const { commit, write, against } = repository(context, { 'src/notes.txt': '' });
    for (const text of ['<WorkflowBuilder><Workflow>', counting(1)]) {
      commit();
      write('src/task.bonsai', text);
    }
    const results = [await against('nowhere'), await against('HEAD~1'), await against('HEAD')];
    expect(results.map(({ code }) => code)).toEqual([2, 2, 2]);
    expect(results[0].stderr).toContain('cannot compare with nowhere: there is no such file, and no such git revision');
    expect(results[1].stderr).toContain('cannot compare with HEAD~1: it has no src/task.bonsai');
    expect(results[2].stderr).toMatch(/^HEAD:src\/task\.bonsai:1.*XML is broken/);
  });

  it.skipIf(process.platform === 'win32')(
    "starts no program that the repository's configuration names",
    async (context) => {
      const { top, git, commit, write, against } = repository(context, {
        ...FILES,
        '.gitattributes': '* filter=x diff=x',
      });
      commit();
      write('src/Parts/Reward.bonsai', counting(2));
      const blob = git('.', 'rev-parse', 'HEAD:src/Parts/Reward.bonsai');
      const program = `touch ${join(top, 'ran')}`;
      appendFileSync(
        join(top, '.git/config'),
        `[core]\nrepositoryformatversion = 1\nfsmonitor = ${program}\npager = ${program}
      [filter "x"]\nsmudge = ${program}\nclean = ${program}\n[diff "x"]\ntextconv = ${program}
      [extensions]\npartialClone = origin\n[protocol "ext"]\nallow = always\n[remote "origin"]\nurl = ext::${program}\n`,
      );
      expect((await against('HEAD')).stdout).toBe(CHANGE);
      expect((await against(':src/task.bonsai')).code).toBe(2);
      rmSync(join(top, '.git/objects', blob.slice(0, 2), blob.slice(2)));
      expect((await against('HEAD')).stderr).toContain('this clone lacks some of its files');
      expect(existsSync(join(top, 'ran'))).toBe(false);
    },
  );
});
