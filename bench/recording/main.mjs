// Times the whole of `run-workflow decode.bonsai`, from CSV to estimates, beside Bonsai's decoder. Option: --runs N.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { simulateOpenField } from '../../scripts/simulation/open-field.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const OPEN_FIELD = here('../../../shared/data/open-field');
const CENTIMETRES = 35;

/** PointProcessDecoder 0.5.0 on two cores of an AMD EPYC, with the same recording and settings. */
const UPSTREAM = {
  KernelCompression: { seconds: 36.7, megabytes: 460 },
  KernelDensity: { seconds: 44.8, megabytes: 2330 },
};
const UPSTREAM_SETTINGS = { MinRange: -35, MaxRange: 35, Steps: 50, Bandwidth: 3, Sigma: 1, BatchSize: 10 };

const runs = Number(parseArgs({ options: { runs: { type: 'string', default: '3' } }, strict: false }).values.runs);
const isReal = existsSync(OPEN_FIELD);

const rowsOf = (text) =>
  text
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.split(',').map(Number));

function readRecording() {
  if (isReal) {
    const [positions, spikes] = ['position.csv', 'spikes.csv'].map((name) =>
      rowsOf(readFileSync(join(OPEN_FIELD, name), 'utf8')),
    );
    return { positions: positions.map(([time, x, y]) => [time, x * CENTIMETRES, y * CENTIMETRES]), spikes };
  }
  const { position, spikes } = simulateOpenField({ size: 2 * CENTIMETRES, seconds: 1460, units: 49 });
  return {
    positions: rowsOf(position).map(([time, x, y]) => [time, x - CENTIMETRES, y - CENTIMETRES]),
    spikes: rowsOf(spikes),
  };
}

function writeRepeated(folder, { positions, spikes }, times) {
  const duration = positions.at(-1)[0] + positions[1][0];
  const write = (name, header, rows) => {
    const copies = Array.from({ length: times }, (_, copy) =>
      rows
        .map(([time, ...rest]) => `${(time + copy * duration).toFixed(6)},${rest.map((value) => +value.toFixed(5))}\n`)
        .join(''),
    );
    writeFileSync(join(folder, `${times}-${name}`), `${header}\n${copies.join('')}`);
    return join(folder, `${times}-${name}`);
  };
  return { Position: write('position.csv', 'time,x,y', positions), Spikes: write('spikes.csv', 'time,unit', spikes) };
}

function runOnce(properties) {
  const settings = Object.entries(properties).flatMap(([name, value]) => ['-p', `${name}=${value}`]);
  const probe = new URL('report-usage.mjs', import.meta.url).href;
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', probe, here('../../dist/run-workflow.js'), here('../../workflows/decode.bonsai'), ...settings],
    { encoding: 'utf8' },
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  return {
    seconds,
    ...JSON.parse(stderr.trimEnd().split('\n').at(-1)),
    error: Number(/Median error +(\S+)/.exec(stdout)[1]),
  };
}

function fastest(properties) {
  return Array.from({ length: runs }, () => runOnce(properties)).sort((a, b) => a.seconds - b.seconds)[0];
}

function print(name, { seconds, cpuSeconds, megabytes, error }, comparison = '') {
  const figures = `${seconds.toFixed(2).padStart(6)} s ${cpuSeconds.toFixed(2).padStart(6)} s CPU ${megabytes.toFixed(0).padStart(5)} MB`;
  console.log(`${name.padEnd(36)}${figures}   median error ${error.toFixed(2)}   ${comparison}`);
}

const folder = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
try {
  console.log(
    isReal
      ? 'The open-field recording, in cm.'
      : '../shared is missing, so this is a simulated recording of the same length.',
  );
  console.log(`The whole process, and its peak memory: the fastest of ${runs} runs.\n`);
  const recording = readRecording();
  const files = writeRepeated(folder, recording, 1);
  for (const [Method, upstream] of Object.entries(UPSTREAM)) {
    const result = fastest({ ...files, ...UPSTREAM_SETTINGS, Method });
    const ratio = `${(upstream.seconds / result.seconds).toFixed(1)} times upstream (${upstream.seconds} s, ${upstream.megabytes} MB)`;
    print(`${Method}, batches of 10`, result, isReal ? ratio : '');
  }
  const once = fastest(files);
  print('The defaults', once);
  const tenfold = fastest(writeRepeated(folder, recording, 10));
  print('The defaults, ten times as long', tenfold, `${(tenfold.seconds / once.seconds).toFixed(1)} times the time`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
