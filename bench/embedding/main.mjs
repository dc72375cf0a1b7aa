// The cost of a run, and how late a 1 ms timer is. usage: node bench/run.mjs embedding [--seconds 60]
import { setImmediate } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { loadWorkflow } from '../../dist/index.js';
import { testWorkflow } from '../../dist/testing.js';

const RUNS = 10_000;
const { values: options } = parseArgs({ options: { seconds: { type: 'string', default: '60' } }, strict: false });
const ticks = Math.round(Number(options.seconds) * 1000);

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

/** Tick n is due n ms after the start. Node's own setInterval runs beside it, as the yardstick. */
async function lateness() {
  const run = workflow.createRun({ properties: { Period: '00:00:00.001' } });
  const [ours, nodes] = [[], []];
  run.output.subscribe((tick) => {
    ours.push(performance.now() - start - tick);
    if (tick === ticks) void run.stop();
  });
  await heap();
  const start = performance.now();
  run.start();
  const starting = performance.now() - start;
  const interval = setInterval(() => nodes.push(performance.now() - start - (nodes.length + 1)), 1);
  await run.done;
  clearInterval(interval);
  console.log(
    `\nlateness of a 1 ms timer over ${options.seconds} s, in ms, with the ${starting.toFixed(2)} that starting took`,
  );
  for (const [label, late] of Object.entries({ 'a Timer node': ours, setInterval: nodes })) {
    const sorted = late.toSorted((a, b) => a - b);
    const at = (share) => sorted[Math.round(share * (sorted.length - 1))].toFixed(2);
    show(
      label,
      `median ${at(0.5)}, 99% ${at(0.99)}, most ${at(1)}, last ${late.at(-1).toFixed(2)}; ${late.length} ticks`,
    );
  }
}

await costOfRuns();
await costOfTests();
await lateness();
