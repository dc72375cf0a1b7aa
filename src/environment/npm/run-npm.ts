import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf, ShohinError } from '../../support/errors.js';
import { redacted } from '../credentials.js';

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
  '--loglevel=error',
];

/** On Windows npm is a batch file, and a shell would read users' text as commands. */
function npmCommand(): string[] {
  const script = join(dirname(process.execPath), 'node_modules', 'npm', 'bin', 'npm-cli.js');
  return process.platform === 'win32' && existsSync(script) ? [process.execPath, script] : ['npm'];
}

/** Runs npm in `folder`. What it prints is shown only if it fails, and then without credentials. */
export async function runNpm(folder: string, command: readonly string[], specs: readonly string[] = []): Promise<void> {
  const [program, ...before] = npmCommand();
  const child = spawn(program, [...before, ...command, ...SETTINGS, '--', ...specs], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { GIT_TERMINAL_PROMPT: '0', ...process.env },
  });
  let printed = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (printed += text));
  const [code] = await once(child, 'close').catch((cause: unknown) => {
    throw new ShohinError('no-npm', `cannot start npm: ${causeOf(cause)}`, { hint: 'put npm on the PATH', cause });
  });
  if (code !== 0) throw npmFault(command[0], printed);
}

function npmFault(command: string, printed: string): ShohinError {
  const lines = redacted(printed)
    .split(/\r?\n/)
    .map((line) => line.replace(/^npm (error|ERR!) ?/, '').trim())
    .filter((line) => line !== '' && !/^(code |syscall |errno |at |A complete log)|_logs/.test(line));
  const details = [...new Set(lines)].slice(0, MOST_LINES_SHOWN).map((line) => `\n  ${line}`);
  if (!printed.includes('EINTEGRITY')) return new ShohinError('npm-failed', `npm ${command} failed${details.join('')}`);
  return new ShohinError(
    'integrity',
    `a package does not match its checksum, and may have been altered${details.join('')}`,
  );
}

/** Has npm pack `spec` into the empty `folder`, and gives the tarball. */
export async function npmPack(from: string, spec: string, folder: string, flags: readonly string[]): Promise<string> {
  await runNpm(from, ['pack', `--pack-destination=${folder}`, ...flags], [spec]);
  return join(folder, readdirSync(folder)[0]);
}
