// The decoder beside an earlier commit's, and beside another decoder, in the same run.
// usage: npm run bench -- decoder [--only TEXT] [--turns N] [--commit REVISION] [--against PROGRAM]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { earlierBuild, earlierCommit, projectRoot } from '../support/earlier-build.mjs';
import { inTurns } from '../support/turns.mjs';
import { CLUSTERLESS_MODEL, ROWS, SORTED_MODEL } from './data.mjs';

const flags = {
  only: { type: 'string', default: '' },
  turns: { type: 'string', default: '3' },
  against: { type: 'string' },
};
const { only, turns, against } = parseArgs({ options: flags, strict: false }).values;
const isWanted = (name) => name.toLowerCase().includes(only.toLowerCase());

function runScript(name, argument) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [script, JSON.stringify(argument)], { encoding: 'utf8' }));
}

const withDefaults = (job) => ({ kind: 'decode', batch: 10, options: SORTED_MODEL, ...job });
const measure = (job, root = projectRoot) => runScript('measure.mjs', { ...withDefaults(job), root });

/** The other decoder is given the job as JSON, and prints its µs a row. */
function measureOther(job) {
  const printed = execFileSync(against, [JSON.stringify(withDefaults(job))], { encoding: 'utf8' });
  if (!(Number(printed) > 0)) throw new Error(`${against} printed "${printed.trim()}", not a time`);
  return Number(printed);
}

const sorted = (changes) => ({ options: { ...SORTED_MODEL, ...changes } });
const CLASSIFIER = { decoderType: 'HybridStateSpaceClassifier' };

/** `target` is in times the earlier commit. Those that have one are also given to the other decoder. */
const WORKLOADS = [
  { name: '50×50, batches of 10', job: { rows: 10_000 }, target: 2.5 },
  { name: 'Single rows', job: { batch: 1, rows: 10_000 }, target: 3.5 },
  { name: 'Classifier', job: sorted(CLASSIFIER), target: 2 },
  { name: '100×100 grid', job: sorted({ steps: [100, 100] }), target: 4 },
  { name: 'Clusterless', job: { options: CLUSTERLESS_MODEL }, target: 3 },
  { name: 'Online, by the mean', job: { kind: 'online' }, target: 2 },
  { name: 'Wide posterior', job: { ...sorted({ numUnits: 5 }), rows: 10_000 } },
  { name: 'First Encode', job: { kind: 'encode' } },
  { name: 'Decode and summarize', job: { kind: 'summarize' } },
  { name: 'Smoother', job: { kind: 'smooth' } },
  { name: 'Float64', job: sorted({ scalarType: 'Float64' }) },
];

const SHAPES = [
  ['50×50', {}],
  ['50×50, sigma 60', { sigmaRandomWalk: 60 }],
  ['50×50, sigma 600', { sigmaRandomWalk: 600 }],
  ['16×16, sigma 600', { steps: [16, 16], sigmaRandomWalk: 600 }],
  ['100×100, reciprocal', { steps: [100, 100], transitionsType: 'ReciprocalGaussian' }],
  ['Adaptive, 32×32', { steps: [32, 32], estimator: 'Adaptive', binWidth: 0.02 }],
];

const everySample = (model) => ({ ...model, estimationMethod: 'KernelDensity' });
const GROWTH = [
  ...[25, 50, 100, 200].map((steps) => [`grid ${steps}×${steps}`, sorted({ steps: [steps, steps] })]),
  ...[26, 104, 384, 1024].map((numUnits) => [`${numUnits} units`, sorted({ numUnits })]),
  ...[2500, 5000, 10_000].map((encoded) => ['clusterless', { options: everySample(CLUSTERLESS_MODEL), encoded }]),
];

function printRow(name, ...cells) {
  console.log(name.padEnd(24) + cells.map((cell) => String(cell ?? '').padStart(12)).join(''));
}

function printComparison(name, { now, earlier }, target, ...more) {
  const verdict = target && `${target} ${earlier / now >= target ? 'met' : 'MISSED'}`;
  printRow(name, now.toFixed(1), earlier.toFixed(1), `${(earlier / now).toFixed(2)}×`, verdict, ...more);
}

const besideEarlier = (timeOf) =>
  inTurns({ now: () => timeOf(projectRoot), earlier: () => timeOf(earlierBuild()) }, Number(turns));

async function compare(workloads) {
  printRow('µs a row', 'now', earlierCommit, 'ratio', 'target', ...(against ? ['other', 'ratio'] : []));
  for (const { name, job, target } of workloads) {
    const times = await besideEarlier((root) => measure(job, root).microseconds);
    const other = against && target && measureOther(job);
    printComparison(name, times, target, ...(other ? [other.toFixed(0), `${(other / times.now).toFixed(0)}×`] : []));
  }
}

async function showLatency() {
  const runs = [];
  const times = await besideEarlier((root) => {
    const run = runScript('latency.mjs', { root, rows: 30_000 });
    if (root === projectRoot) runs.push(run);
    return run.p99;
  });
  const { p50, first, worstLater } = runs.find(({ p99 }) => p99 === times.now);
  console.log('\n30,000 single rows through a running workflow, with summaries:');
  printRow('µs', 'now', earlierCommit, 'ratio', 'target', 'p50', 'first row', 'worst later');
  printComparison('p99', times, 2.5, ...[p50, first, worstLater].map((time) => time.toFixed(0)));
}

function showShapes() {
  console.log('\nThe back ends, in batches of 10:');
  printRow('µs a row', 'simd', 'onnx', 'typescript', 'chosen');
  for (const [name, changes] of SHAPES) {
    const on = (backend, rows) => measure({ ...sorted({ ...changes, backend }), rows, encoded: 2500 });
    const times = [on('simd', 1000), on('onnx', 1000), on('typescript', 100)];
    printRow(name, ...times.map(({ microseconds }) => microseconds.toFixed(1)), on(undefined, 10).backend);
  }
}

function showEndurance() {
  const laps = [5, 10, 20, 40];
  const megabytes = runScript('endurance.mjs', { laps: laps.at(-1), kernelLimit: 200 });
  console.log('\nOnline with a KernelLimit of 200:');
  printRow('rows encoded', ...laps.map((lap) => (lap * ROWS).toLocaleString('en-US')));
  printRow('peak MB', ...laps.map((lap) => megabytes[lap - 1].toFixed(0)));
}

function showGrowth() {
  console.log('\nGrowth, in batches of 10:');
  printRow('µs a row', 'kernels', 'encode', 'decode', 'peak MB');
  for (const [name, job] of GROWTH) {
    const { kernels, microseconds, megabytes } = measure({ ...job, rows: 1000 });
    const encode = measure({ ...job, kind: 'encode' });
    printRow(name, kernels, encode.microseconds.toFixed(1), microseconds.toFixed(1), megabytes.toFixed(0));
  }
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
const workloads = WORKLOADS.filter(({ name }) => isWanted(name) || isWanted('ratios'));
if (workloads.length > 0) await compare(workloads);
if (isWanted('latency')) await showLatency();
if (isWanted('shapes')) showShapes();
if (isWanted('endurance')) showEndurance();
if (isWanted('growth')) showGrowth();
