// The cost of a run. usage: node bench/run.mjs embedding
import { setImmediate } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { loadWorkflow } from '../../dist/index.js';
import { testWorkflow } from '../../dist/testing.js';

const RUNS = 10_000;

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const heap = async () => (await setImmediate(), collect(), process.memoryUsage().heapUsed);
const show = (label, text) => console.log(`${label.padEnd(44)}${text}`);
const workflow = await loadWorkflow(new URL('session.bonsai', import.meta.url));

function startRun() {
  const run = workflow.createRun();
  run.subject('Total').subscribe(() => undefined);
  run.start().subject('Lick').next(1);
  return run;
}

async function costOfRuns() {
  const cycle = async () => {
    for (let count = 0; count < RUNS; count++) await startRun().stop();
  };
  await cycle();
  const before = await heap();
  const start = performance.now();
  await cycle();
  show('create, start, push and stop a run', `${(((performance.now() - start) / RUNS) * 1000).toFixed(0)} µs`);
  show(`heap left behind by ${RUNS} runs`, `${(((await heap()) - before) / 1024).toFixed(0)} kB`);
  const runs = Array.from({ length: RUNS }, startRun);
  show('heap of a run while it lasts', `${(((await heap()) - before) / RUNS / 1024).toFixed(1)} kB`);
  await Promise.all(runs.map((run) => run.stop()));
}

async function costOfTests() {
  const times = [];
  for (let round = 0; round < 21; round++) {
    const task = await testWorkflow(new URL('../../examples/go-no-go/go-no-go.bonsai', import.meta.url));
    const start = performance.now();
    for (let trial = 0; trial < 600; trial++) {
      task.push('Cue', true);
      task.advance('6s');
    }
    times.push(performance.now() - start);
  }
  show('an hour of go/no-go in a test (600 trials)', `${times.sort((a, b) => a - b)[10].toFixed(1)} ms`);
}

await costOfRuns();
await costOfTests();
