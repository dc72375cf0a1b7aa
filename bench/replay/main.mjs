// What replay.bonsai finds with its defaults, and how long it takes: on simulated bursts, and on a real rest.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createPointProcessModel } from '../../dist/decoder.js';
import { simulateCells } from '../../scripts/simulation/bursts.mjs';
import { createRandom } from '../../scripts/simulation/random.mjs';
import { projectRoot } from '../support/earlier-build.mjs';
import { secondsOf } from '../support/turns.mjs';

const TRACK = join(projectRoot, '..', 'shared', 'data', 'linear-track');
const EVENTS = 200;
const RENAMINGS = 5;
const folder = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
const [Model, Output] = ['model', 'out.csv'].map((name) => join(folder, name));

function run(workflow, properties) {
  const settings = Object.entries(properties).flatMap(([name, value]) => ['-p', `${name}=${value}`]);
  return secondsOf([
    join(projectRoot, 'dist', 'run-workflow.js'),
    join(projectRoot, 'workflows', workflow),
    ...settings,
  ]);
}

const readRows = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

function writeRows(name, header, rows) {
  writeFileSync(join(folder, name), `${[header, ...rows].join('\n')}\n`);
  return join(folder, name);
}

function report(name, files) {
  const seconds = run('replay.bonsai', { Model, Output, ...files });
  const events = readRows(Output);
  const kinds = ['stationary', 'continuous', 'fragmented'].map(
    (kind) => events.filter((row) => row[2] === kind).length,
  );
  const cells = [events.length, events.filter((row) => row[4] < 0.05).length, ...kinds, seconds.toFixed(1)];
  print(name, cells);
}

function print(name, cells) {
  console.log(name.padEnd(34) + cells.map((cell) => String(cell).padStart(12)).join(''));
}

async function onSimulation(name, world) {
  const cells = simulateCells(world);
  (await cells.teach(createPointProcessModel)).save(Model);
  const starts = Array.from({ length: EVENTS }, (_, event) => event);
  const Events = writeRows(
    'events.csv',
    'start,stop',
    starts.map((start) => [start, start + 0.15]),
  );
  for (const [label, kind] of Object.entries({ sweeps: 'continuous', 'spikes in random order': 'scrambled' })) {
    const spikes = starts.flatMap((start) => cells.burst(kind, start));
    report(`${name}, ${label}`, { Events, Spikes: writeRows('spikes.csv', 'time,unit', spikes) });
  }
}

function onRest() {
  run('decode.bonsai', {
    Position: join(TRACK, 'position.csv'),
    Spikes: join(TRACK, 'spikes.csv'),
    Split: 1,
    SaveModel: Model,
  });
  report('Rest', { Spikes: join(TRACK, 'rest-spikes.csv') });
  const spikes = readRows(join(TRACK, 'rest-spikes.csv'));
  const names = [...new Set(spikes.map(([, unit]) => unit))];
  const random = createRandom(2024);
  for (let round = 0; round < RENAMINGS; round++) {
    const others = names.map((name) => [random.uniform(), name]).sort(([a], [b]) => a - b);
    const renamed = spikes.map(([time, unit]) => [time, others[names.indexOf(unit)][1]]);
    report("Rest, units' names shuffled", { Spikes: writeRows('spikes.csv', 'time,unit', renamed) });
  }
}

try {
  print('', ['events', 'p < 0.05', 'stationary', 'continuous', 'fragmented', 'seconds']);
  await onSimulation('Track', {});
  await onSimulation('Box', { axes: 2, units: 100, width: 22 });
  if (existsSync(TRACK)) onRest();
  else console.log('../shared is missing, so there is no real recording.');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
