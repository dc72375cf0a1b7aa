// The error of each estimator on each recording, as the table in docs/adaptive.md.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulateOpenField } from '../../scripts/simulation/open-field.mjs';
import { projectRoot } from '../support/earlier-build.mjs';
import { secondsOf } from '../support/turns.mjs';
import { decodeWithoutMemory } from './memoryless.mjs';

const DATA = join(projectRoot, '..', 'shared', 'data');
const folder = mkdtempSync(join(tmpdir(), 'shohin-bench-'));

const filesIn = (own, position = 'position.csv') => ({
  Position: join(own, position),
  Spikes: join(own, 'spikes.csv'),
});

function recordings() {
  const { position, spikes } = simulateOpenField({ axes: 3, units: 100, seconds: 480 });
  writeFileSync(join(folder, 'position.csv'), position);
  writeFileSync(join(folder, 'spikes.csv'), spikes);
  const simulated = {
    'Simulated box': filesIn(join(projectRoot, 'workflows', 'simulated')),
    'Simulated cube': filesIn(folder),
  };
  if (!existsSync(DATA)) {
    console.log('../shared is missing, so only simulations are decoded.\n');
    return simulated;
  }
  return {
    'Open field': filesIn(join(DATA, 'open-field')),
    'Linear track': filesIn(join(DATA, 'linear-track')),
    'Track, as x and y': filesIn(join(DATA, 'linear-track'), 'position-xy.csv'),
    'W-maze': filesIn(join(DATA, 'w-maze')),
    ...simulated,
  };
}

function decode(properties) {
  const Summary = join(folder, 'summary.json');
  const settings = Object.entries({ ...properties, Summary }).flatMap(([name, value]) => ['-p', `${name}=${value}`]);
  secondsOf([
    join(projectRoot, 'dist', 'run-workflow.js'),
    join(projectRoot, 'workflows', 'decode.bonsai'),
    ...settings,
  ]);
  return JSON.parse(readFileSync(Summary, 'utf8'));
}

const brief = (value) => (value < 100 ? value.toPrecision(3) : value.toFixed(0));
const errors = ({ medianError, meanError }) => `${brief(medianError)} (${brief(meanError)})`;
const percent = ({ coverage }) => `${(100 * coverage).toFixed(1)}%`;

function columnOf(files) {
  const [adaptive, bonsai] = ['Adaptive', 'Bonsai'].map((Estimator) => decode({ ...files, Estimator }));
  const memoryless = decodeWithoutMemory(files, bonsai);
  return {
    Chance: errors({ medianError: bonsai.chanceMedianError, meanError: bonsai.chanceMeanError }),
    'No memory': errors(memoryless),
    'its best window': memoryless.window,
    Bonsai: errors(bonsai),
    Adaptive: errors(adaptive),
    'Adaptive, smoothed': errors(decode({ ...files, Smooth: true })),
    "Bonsai's 95% region holds": percent(bonsai),
    "Adaptive's holds": percent(adaptive),
  };
}

try {
  const columns = Object.entries(recordings()).map(([name, files]) => ({ '': name, ...columnOf(files) }));
  const rows = Object.keys(columns[0]).map((label) => [label, ...columns.map((column) => column[label])]);
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  rows.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  console.log('The median (mean) error on the second half, after encoding the first, with only the paths set.\n');
  for (const row of rows) console.log(`| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
