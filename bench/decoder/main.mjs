// The decoder against upstream's published times, a dense filter, and another decoder in the same run.
// usage: npm run bench -- decoder [--only TEXT] [--against PROGRAM]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CLUSTERLESS_MODEL, ROWS, SORTED_MODEL } from './data.mjs';

const flags = { only: { type: 'string', default: '' }, against: { type: 'string' } };
const { only, against } = parseArgs({ options: flags, strict: false }).values;
const isWanted = (name) => name.toLowerCase().includes(only.toLowerCase());

function runScript(name, argument) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, [script, JSON.stringify(argument)], { encoding: 'utf8' }));
}

const withDefaults = (job) => ({ kind: 'decode', batch: 10, options: SORTED_MODEL, ...job });
const measure = (job) => runScript('measure.mjs', withDefaults(job));

/** The other decoder is given the job as JSON, and prints its µs a row. */
function measureOther(job) {
  const printed = execFileSync(against, [JSON.stringify(withDefaults(job))], { encoding: 'utf8' });
  if (!(Number(printed) > 0)) throw new Error(`${against} printed "${printed.trim()}", not a time`);
  return Number(printed);
}

const sorted = (changes) => ({ options: { ...SORTED_MODEL, ...changes } });
const clusterless = { options: CLUSTERLESS_MODEL, rows: 1000 };

/** `upstream` is its µs a row; `times` and `megabytes` are our targets. */
const WORKLOADS = [
  { name: 'First Encode, 10,000 rows', job: { kind: 'encode' }, upstream: 180 },
  { name: 'Decode, batches of 10', job: { rows: 10_000 }, upstream: 1360, times: 40, againstDense: true },
  { name: 'Decode, single rows', job: { batch: 1, rows: 10_000 }, upstream: 1510, times: 25, againstDense: true },
  { name: 'Online Encode', job: { kind: 'onlineEncode' }, upstream: 1760, times: 20 },
  { name: 'Online Decode', job: { kind: 'onlineDecode' }, upstream: 1570, times: 25, againstDense: true },
  { name: 'Clusterless, batches of 10', job: clusterless, upstream: 1680, times: 15 },
  { name: 'Clusterless, single rows', job: { ...clusterless, batch: 1 }, upstream: 1810, times: 15 },
  { name: 'Classifier', job: sorted({ decoderType: 'HybridStateSpaceClassifier' }), upstream: 33_000, times: 250 },
  { name: '100×100 grid', job: sorted({ steps: [100, 100] }), upstream: 28_300, times: 200, megabytes: 300 },
  { name: '384 units', job: sorted({ numUnits: 384 }), againstDense: true },
  { name: 'Decode and summarize', job: { kind: 'summarize', rows: 10_000 } },
  { name: 'Smoother', job: { kind: 'smooth' } },
  { name: 'Float64', job: sorted({ scalarType: 'Float64' }) },
  { name: 'Plain TypeScript', job: sorted({ backend: 'typescript' }), upstream: 1360, againstDense: true },
];

const everySample = (model) => ({ ...model, estimationMethod: 'KernelDensity' });
const GROWTH = [
  ...[25, 50, 100, 200].map((steps) => [`grid ${steps}×${steps}`, sorted({ steps: [steps, steps] })]),
  ...[26, 104, 384, 1024].map((numUnits) => [`${numUnits} units`, sorted({ numUnits })]),
  ...[2500, 5000, 10_000].map((encoded) => ['sorted kernels', { options: everySample(SORTED_MODEL), encoded }]),
  ...[2500, 5000, 10_000].map((encoded) => [
    'clusterless kernels',
    { options: everySample(CLUSTERLESS_MODEL), encoded },
  ]),
];

function printRow(name, ...cells) {
  console.log(name.padEnd(28) + cells.map((cell) => String(cell ?? '').padStart(12)).join(''));
}

const ratio = (slow, fast) => slow && `${(slow / fast).toFixed(0)}×`;

const verdict = (isMet) => (isMet ? 'met' : 'MISSED');

function compareWithUpstream(workloads) {
  const dense = measure({ kind: 'dense', rows: 500 });
  if (!(dense.gap < 1e-3)) throw new Error(`the dense filter disagrees with ours by ${dense.gap}`);
  console.log(`A dense 2,500 × 2,500 filter takes ${dense.median.toFixed(0)} µs a row here;`);
  console.log(`our posterior is within ${dense.gap.toExponential(0)} of its, relatively.\n`);
  const otherHeadings = against ? ['other', 'to other'] : [];
  printRow('µs a row', 'median', 'mean', 'peak MB', 'upstream', 'ratio', 'to dense', ...otherHeadings, 'target');
  for (const { name, job, upstream, times, megabytes = Infinity, againstDense } of workloads) {
    const ours = measure(job);
    const target = times && `${times}× ${verdict(upstream / ours.median >= times && ours.megabytes < megabytes)}`;
    const ratios = [ratio(upstream, ours.median), againstDense && ratio(dense.median, ours.median)];
    if (against) {
      const other = upstream && measureOther(job);
      ratios.push(other?.toFixed(0), ratio(other, ours.median));
    }
    printRow(
      name,
      ours.median.toFixed(1),
      ours.mean.toFixed(1),
      ours.megabytes.toFixed(0),
      upstream,
      ...ratios,
      target,
    );
  }
}

function showLatency() {
  const { p50, p99, worst, first, worstLater } = runScript('latency.mjs', { rows: 100_000 });
  console.log('\n100,000 single rows through a running workflow, with summaries:');
  printRow('µs', 'p50', 'p99', 'worst', 'first row', 'worst later', 'target');
  printRow('', ...[p50, p99, worst, first, worstLater].map((time) => time.toFixed(0)), `250 ${verdict(p99 < 250)}`);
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
    const { kernels, median, megabytes } = measure({ ...job, rows: 1000 });
    const encode = measure({ ...job, kind: 'encode' });
    printRow(name, kernels, encode.median.toFixed(1), median.toFixed(1), megabytes.toFixed(0));
  }
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
const workloads = WORKLOADS.filter(({ name }) => isWanted(name));
if (workloads.length > 0) compareWithUpstream(workloads);
if (isWanted('latency')) showLatency();
if (isWanted('endurance')) showEndurance();
if (isWanted('growth')) showGrowth();
