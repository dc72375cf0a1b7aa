import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './requirements.js';

type Command = 'run-workflow' | 'shohin';
type Options = { cwd?: string; env?: Record<string, string | undefined>; input?: string };

/** Starts a built command. `ended` resolves with all that it printed. */
export function startCommand(command: Command, args: string[], { cwd, env }: Options = {}) {
  const child = spawn(process.execPath, [join(projectRoot, 'dist', `${command}.js`), ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const printed = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
  const ended = new Promise<{ code: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (code) => resolve({ code, ...printed })),
  );
  return { child, printed, ended };
}

export function runCommand(command: Command, args: string[], options: Options = {}) {
  const { child, ended } = startCommand(command, args, options);
  child.stdin.end(options.input);
  return ended;
}
