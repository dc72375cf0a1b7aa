import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { createRequire } from 'node:module';
import { constants, tmpdir } from 'node:os';
import type { Readable } from 'node:stream';
import type { Observable } from 'rxjs';
import { defineOperator, property, type ValuesOf } from '../../src/compiler/index.js';
import { AsyncSubject, flow, type OperatorContext } from '../../src/runtime/index.js';
import { causeOf, ShohinError } from '../../src/support/errors.js';
import { Types } from '../../src/dotnet/index.js';
import { mergeMap } from '../../src/runtime/rx/flatten.js';
import { isFile, launchOf } from './launch.js';
import { LineSplitter } from '../../src/transport/line-splitter.js';
import { required } from '../kit/required.js';

/** A program's own children can hold its pipes open after it has gone. */
const LAST_OUTPUT_MILLISECONDS = 200;
const RETRY_MILLISECONDS = 10;
const EXIT_CODE_OF_SIGNALS = 128;

const properties = {
  FileName: property(Types.String, null, "The program: a path, or a name in the workflow's folder or on PATH."),
  Arguments: property(Types.String, null, 'Its arguments, which only double quotes group. No shell sees them.'),
};

function programPath(fileName: string, context: OperatorContext): string {
  const path = context.resolvePath(fileName, 'read');
  return /[\\/]/.test(fileName) || isFile(path) ? path : fileName;
}

const childProcess = (): typeof import('node:child_process') => createRequire(import.meta.url)('node:child_process');

/** As in Bonsai, a program may outlive the run. It would die at its next line of output if nothing read that. */
function leaveRunning(child: ChildProcess): void {
  const [reader, ...args] = process.platform === 'win32' ? [process.execPath, '-e', 'process.stdin.resume()'] : ['cat'];
  for (const stream of [child.stdout!, child.stderr!]) {
    if (stream.readable) {
      const options: SpawnOptions = {
        stdio: [stream, 'ignore', 'ignore'],
        detached: true,
        windowsHide: true,
        cwd: tmpdir(),
      };
      childProcess()
        .spawn(reader, args, options)
        .on('error', () => undefined)
        .unref();
    }
    stream.destroy();
  }
  child.unref();
}

function resumeWhenFree(stream: Readable, context: OperatorContext): void {
  if (context.trampoline.isHeld && !stream.destroyed) setTimeout(resumeWhenFree, RETRY_MILLISECONDS, stream, context);
  else stream.resume();
}

function forwardLines(stream: Readable, print: (line: string) => void, context: OperatorContext): void {
  const splitter = new LineSplitter();
  stream.setEncoding('utf8');
  stream.on('data', (text: string) => {
    context.deliver(() => splitter.push(text).forEach(print));
    // The program waits for a slow reader of the run's output, as the run does.
    if (context.trampoline.isHeld) resumeWhenFree(stream.pause(), context);
  });
  stream.on('end', () => context.deliver(() => splitter.end().forEach(print)));
}

function exitOf(child: ChildProcess, context: OperatorContext): Promise<number | NodeJS.Signals> {
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('exit', (code, signal) => {
      const finish = (): void => (clearInterval(timer), resolve(code ?? signal!));
      const timer = setInterval(() => context.trampoline.isHeld || finish(), LAST_OUTPUT_MILLISECONDS);
      child.on('close', finish);
    });
  });
}

async function runProgram(
  { FileName, Arguments }: ValuesOf<typeof properties>,
  context: OperatorContext,
): Promise<number> {
  const program = programPath(required(FileName, 'FileName'), context);
  try {
    const { file, args, options } = launchOf(program, Arguments ?? '', context.folder);
    const child = childProcess().spawn(file, args, {
      ...options,
      cwd: context.folder,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    forwardLines(child.stdout, (line) => context.write(`${line}\n`), context);
    forwardLines(child.stderr, (line) => context.log(line), context);
    const forget = context.onEnd(() => leaveRunning(child));
    child.on('close', forget);
    const exit = await exitOf(child, context);
    return typeof exit === 'number' ? exit : EXIT_CODE_OF_SIGNALS + constants.signals[exit];
  } catch (cause) {
    throw new ShohinError('process-failed', `cannot start ${FileName}: ${causeOf(cause)}`, { cause });
  }
}

/** Starts at once, and gives the same exit code to every subscriber. */
function start(values: ValuesOf<typeof properties>, context: OperatorContext): Observable<unknown> {
  const result = new AsyncSubject();
  const exit = runProgram(values, context);
  exit.catch(() => undefined);
  return flow((out) => {
    result.subscribe(out);
    if (out.isAbandoned) return;
    const unsubscribed = new Promise<undefined>((resolve) => out.add(() => resolve(undefined)));
    context.waitFor(
      Promise.race([exit, unsubscribed]),
      (code) => {
        if (code === undefined) return;
        result.next(code);
        result.complete();
      },
      (error) => result.error(error),
    );
  });
}

export const StartProcess = defineOperator({
  name: 'StartProcess',
  summary: 'Runs a program and gives its exit code: once, or for each element of its input.',
  properties,
  effects: ['program'],
  inputs: [0, 1],
  output: Types.Int32,
  create: ([source], values, context) =>
    source === undefined ? start(values, context) : mergeMap(source, () => start(values, context)),
});
