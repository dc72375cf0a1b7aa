import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { causeOf, ShohinError } from '../../support/errors.js';
import { redacted } from '../credentials.js';
import type { Log } from '../layout.js';
import { npmCommand } from './npm-command.js';
import { NpmProgress } from './npm-progress.js';

const MOST_LINES_SHOWN = 8;

/** What the snapshot depends on, whatever the user's own settings are. */
const SETTINGS = [
  '--global=false',
  '--workspaces=false',
  '--dry-run=false',
  '--package-lock-only=false',
  '--package-lock',
  '--lockfile-version=3',
  '--omit-lockfile-registry-resolved',
  '--install-strategy=hoisted',
  '--include=dev',
  '--include=peer',
  '--no-audit',
  '--no-fund',
  '--no-update-notifier',
  '--no-color',
  '--json=false',
  '--loglevel=http',
];

export interface NpmPlace {
  readonly folder: string;
  readonly log: Log;
}

/** Runs npm in `folder`. What it prints is shown only if it fails, and then without credentials. */
export async function runNpm(
  { folder, log }: NpmPlace,
  command: readonly string[],
  specs: readonly string[] = [],
): Promise<void> {
  const [program, ...before] = npmCommand(process);
  const child = spawn(program, [...before, ...command, ...SETTINGS, '--', ...specs], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { GIT_TERMINAL_PROMPT: '0', ...process.env },
    windowsHide: true,
  });
  const progress = new NpmProgress(log);
  let printed = '';
  createInterface(child.stderr).on('line', (line) => {
    progress.hear(line);
    if (!/^npm (http|warn|notice)\b/i.test(line)) printed += `${line}\n`;
  });
  const [code] = await once(child, 'close')
    .catch((cause: unknown) => {
      throw new ShohinError('no-npm', `cannot start npm: ${causeOf(cause)}`, { hint: 'put npm on the PATH', cause });
    })
    .finally(() => progress.end());
  if (code !== 0) throw npmFault(command[0], printed);
}

function npmFault(command: string, printed: string): ShohinError {
  const lines = redacted(printed)
    .split(/\r?\n/)
    .map((line) => line.replace(/^npm (error|ERR!) ?/, '').trim())
    .filter((line) => line !== '' && !/^(code |syscall |errno |at |A complete log)|_logs/.test(line));
  const details = [...new Set(lines)].slice(0, MOST_LINES_SHOWN).map((line) => `\n  ${line}`);
  const hint = /spawn git/.test(printed)
    ? 'a package comes from git, so install git and put it on the PATH'
    : undefined;
  if (!printed.includes('EINTEGRITY'))
    return new ShohinError('npm-failed', `npm ${command} failed${details.join('')}`, { hint });
  return new ShohinError(
    'integrity',
    `a package does not match its checksum, and may have been altered${details.join('')}`,
  );
}

/** Has npm pack `spec` into the empty `folder`, and gives the tarball. */
export async function npmPack(from: NpmPlace, spec: string, folder: string, flags: readonly string[]): Promise<string> {
  await runNpm(from, ['pack', `--pack-destination=${folder}`, ...flags], [spec]);
  return join(folder, readdirSync(folder)[0]);
}
