import { spawnSync } from 'node:child_process';
import { causeOf } from '../../support/errors.js';
import { MEGABYTE } from '../../support/text-file.js';

const MOST_OUTPUT = 512 * MEGABYTE;

export interface TreeEntry {
  readonly kind: 'file' | 'link' | 'submodule';
  readonly object: string;
  /** From the top of the repository, with forward slashes. */
  readonly path: string;
}

const KINDS: Readonly<Record<string, TreeEntry['kind']>> = { 120000: 'link', 160000: 'submodule' };

/**
 * Reads the repository around a folder. A repository's configuration can name programs, so this uses only commands that
 * apply no filter, hook or pager, and it turns off the file monitor and every way of fetching a missing object.
 */
export class Git {
  /** Why the last command that failed did. */
  complaint = '';

  constructor(
    private readonly folder: string,
    /** Git is started in here, since Windows looks for a program in the working directory first. */
    private readonly emptyFolder: string,
  ) {}

  /** The top of the working tree. */
  top(): string | undefined {
    return this.text(['rev-parse', '--show-toplevel']);
  }

  treeOf(revision: string): string | undefined {
    const verified = (name: string): string | undefined =>
      this.text(['rev-parse', '--verify', '--quiet', '--end-of-options', name]);
    // In two steps, since a revision such as `:/words` takes all that follows it.
    const object = verified(revision);
    return object && verified(`${object}^{tree}`);
  }

  list(tree: string): TreeEntry[] | undefined {
    const lines = this.text(['ls-tree', '-r', '-z', '--full-tree', tree])?.split('\0').slice(0, -1);
    return lines?.map((line) => {
      const [, mode, object, path] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line)!;
      return { kind: KINDS[mode] ?? 'file', object, path };
    });
  }

  /** What each entry holds. Undefined if any of them is not in this clone. */
  read(entries: readonly TreeEntry[]): Buffer[] | undefined {
    const output = this.run(['cat-file', '--batch'], entries.map(({ object }) => `${object}\n`).join(''));
    if (output === undefined) return undefined;
    const contents: Buffer[] = [];
    for (let at = 0; contents.length < entries.length;) {
      const start = output.indexOf('\n', at) + 1;
      const size = /^\w+ blob (\d+)\n$/.exec(output.toString('latin1', at, start))?.[1];
      if (size === undefined) return undefined;
      contents.push(output.subarray(start, start + Number(size)));
      at = start + Number(size) + 1;
    }
    return contents;
  }

  private text(args: readonly string[]): string | undefined {
    return this.run(args)?.toString().replace(/\n$/, '');
  }

  private run(args: readonly string[], input = ''): Buffer | undefined {
    // A hook that calls us has set these for its own repository, and from its own folder.
    const inherited = Object.entries(process.env).filter(([name]) => !/^GIT_(DIR|WORK_TREE|INDEX_FILE)$/.test(name));
    const env = { ...Object.fromEntries(inherited), GIT_NO_LAZY_FETCH: '1', GIT_ALLOW_PROTOCOL: 'none' };
    const { error, status, stdout, stderr } = spawnSync(
      'git',
      ['--no-pager', '-c', 'core.fsmonitor=', '-C', this.folder, ...args],
      { cwd: this.emptyFolder, env, input, maxBuffer: MOST_OUTPUT, windowsHide: true },
    );
    if (status === 0) return stdout;
    const said = error === undefined ? stderr.toString() : `git cannot be run: ${causeOf(error)}`;
    this.complaint = said.split('\n')[0].replace(/^fatal: /, '');
    return undefined;
  }
}
