import type { SpawnOptions } from 'node:child_process';
import { statSync } from 'node:fs';
import { win32 } from 'node:path';
import { NETWORK_PATH } from '../../src/support/paths.js';
import { splitArguments } from './command-line.js';

/** What to give `spawn`. */
export interface Launch {
  readonly file: string;
  readonly args: readonly string[];
  readonly options: SpawnOptions;
}

/** The most that cmd.exe takes, less some room for its own options. */
const LONGEST_COMMAND = 8000;

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** As Windows looks for a program: in the folder and then on PATH, adding .exe to a name with no extension. */
function findOnWindows(program: string, folder: string): string {
  const { PATH = '', SystemRoot = '' } = process.env;
  const folders = /[\\/]/.test(program)
    ? ['']
    : [folder, win32.join(SystemRoot, 'System32'), SystemRoot, ...PATH.split(';')];
  const names = win32.extname(program) === '' ? [`${program}.exe`] : [program, `${program}.exe`];
  const found = folders
    .flatMap((place) => names.map((name) => win32.resolve(folder, place.replaceAll('"', ''), name)))
    .find(isFile);
  if (found === undefined) throw Object.assign(new Error(`${program} is not found`), { code: 'ENOENT' });
  return found;
}

/** As in .NET, the program gets the arguments just as they are written, and cmd.exe runs a batch file. */
export function launchOnWindows(program: string, commandLine: string, folder: string): Launch {
  const shell = process.env.ComSpec ?? 'cmd.exe';
  const isBatch = /\.(bat|cmd)$/i.test(program);
  const [file, line] = isBatch ? [shell, `/d /s /c ""${program}" ${commandLine}"`] : [program, commandLine];
  // cmd.exe cannot start in a share.
  if (NETWORK_PATH.test(folder) || file.length + line.length > LONGEST_COMMAND) {
    return { file, args: [line], options: { argv0: `"${file}"`, windowsVerbatimArguments: true } };
  }
  // Node's own children end when it does, unless they are detached into a console of their own, but their children go
  // on. So cmd.exe stands between. It takes what `!` expands to as plain text, so it interprets none of the arguments.
  return {
    file: shell,
    args: [`/d /v:on /s /c ""!SHOHIN_PROGRAM!"${line === '' ? '' : ' !SHOHIN_ARGUMENTS!'}"`],
    options: {
      argv0: `"${shell}"`,
      windowsVerbatimArguments: true,
      env: { ...process.env, SHOHIN_PROGRAM: file, SHOHIN_ARGUMENTS: line },
    },
  };
}

export function launchOf(program: string, commandLine: string, folder: string): Launch {
  if (process.platform === 'win32') return launchOnWindows(findOnWindows(program, folder), commandLine, folder);
  return { file: program, args: splitArguments(commandLine), options: {} };
}
