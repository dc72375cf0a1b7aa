import { execFile } from 'node:child_process';
import { hintForName } from '../../support/nearest.js';
import { EXIT, parseOptions, usageError } from '../command.js';
import type { Terminal } from '../terminal.js';
import { CHECKS, type Finding, runCheck } from './checks.js';

const USAGE = `\
usage: shohin doctor [CHECK…] [--json]

Says what this machine can do, and how to get the rest. Each back end and device that is here decodes a small
simulation, which is checked against the reference and timed. It exits with 1 if something is here but wrong.

checks: ${[...CHECKS.keys()].join(', ')}
`;

const OPTIONS = { json: { type: 'boolean' }, help: { type: 'boolean', short: 'h' } } as const;

const MOST_SECONDS = 300;
const NAME_WIDTH = 12;
const STATUS_WIDTH = 8;

const NOTES = `
On the CPU a model takes the faster of simd and onnx for its shape. Only cuda and webgpu need ONNX Runtime.
`;
const DOWNLOAD_NOTE = `\
Installing it here downloads a CUDA provider of 245 MB. To skip that: env ONNXRUNTIME_NODE_INSTALL=skip npm install …
`;

/** A graphics driver may crash, hang or print, so each check gets a process of its own. */
function runApart(name: string): Promise<Finding> {
  const args = [process.argv[1], 'doctor', name, '--json'];
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      args,
      { timeout: 1000 * MOST_SECONDS, killSignal: 'SIGKILL' },
      (error, stdout, stderr) => {
        try {
          resolve((JSON.parse(stdout.slice(stdout.indexOf('{'))) as Record<string, Finding>)[name]);
        } catch {
          const end = error?.killed
            ? `gave no answer in ${MOST_SECONDS} s`
            : `ended with ${error?.signal ?? error?.code}`;
          const detail = [`the check ${end}`, stderr.trim().split('\n')[0]].filter(Boolean).join(': ');
          resolve({ status: 'failed', detail, hint: `shohin doctor ${name} shows all that it prints` });
        }
      },
    );
  });
}

function describe(name: string, { status, detail, hint }: Finding): string {
  const advice = hint === undefined ? '' : `${' '.repeat(NAME_WIDTH + STATUS_WIDTH)}hint: ${hint}\n`;
  return `${name.padEnd(NAME_WIDTH)}${status.padEnd(STATUS_WIDTH)}${detail}\n${advice}`;
}

export async function main(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parseOptions(args, OPTIONS);
  if (values.help) return (terminal.write(USAGE), EXIT.ok);
  const unknown = positionals.find((name) => !CHECKS.has(name));
  if (unknown !== undefined) throw usageError(`there is no check ${unknown}`, hintForName(unknown, CHECKS.keys()));

  const names = positionals.length > 0 ? positionals : [...CHECKS.keys()];
  const findings: Record<string, Finding> = {};
  for (const name of names) {
    findings[name] = await (names.length === 1 ? runCheck(name) : runApart(name));
    if (!values.json) terminal.write(describe(name, findings[name]));
  }
  if (values.json) terminal.write(`${JSON.stringify(findings, null, 2)}\n`);
  else if (positionals.length === 0) {
    terminal.write(process.platform === 'linux' && process.arch === 'x64' ? NOTES + DOWNLOAD_NOTE : NOTES);
  }
  return Object.values(findings).some(({ status }) => status === 'failed') ? EXIT.failed : EXIT.ok;
}
