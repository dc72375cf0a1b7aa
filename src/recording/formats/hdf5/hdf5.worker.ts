import { parentPort, workerData } from 'node:worker_threads';
import { ready } from 'h5wasm/node';
import { optimizeLate } from './late-optimizing.js';
import type { Answer, Request } from './protocol.js';
import { Service } from './service.js';

// In time, since the library starts asynchronously. The flags of a program that embeds us are not ours to set.
if ((workerData as { ownsProcess?: boolean } | undefined)?.ownsProcess) optimizeLate();
const library = await ready;
const service = new Service(library);
const opened: string[] = [];

const files = library.FS as unknown as { open(path: string, ...rest: unknown[]): unknown };
const open = files.open.bind(files);
files.open = (path, ...rest) => {
  const stream = open(path, ...rest);
  opened.push(path);
  return stream;
};

/** The library reports its whole stack, whose last line is the cause. */
function causeIn(error: unknown): string {
  const text = error instanceof Error ? error.message : 'the library gave up';
  const causes = [...text.matchAll(/^ *#\d+: .*?\(\): (.*)$/gm)].map(([, cause]) => cause);
  return (causes.find((cause) => /truncated/.test(cause)) ?? causes.at(-1) ?? text).split('\n')[0].slice(0, 200);
}

parentPort!.on('message', ({ method, parameters }: Request) => {
  let answer: Omit<Answer, 'opened'>;
  try {
    answer = { value: (service[method] as (...parameters: unknown[]) => unknown)(...parameters) };
  } catch (error) {
    answer = { fault: causeIn(error) };
  }
  const moved = answer.value instanceof Float64Array ? [answer.value.buffer as ArrayBuffer] : [];
  parentPort!.postMessage({ ...answer, opened: opened.splice(0) }, moved);
});
