// Times the whole of `run-workflow decode.bonsai`, from files to estimates, beside an earlier commit. Option: --runs N.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { simulateOpenField } from '../../scripts/simulation/open-field.mjs';
import { earlierBuild, earlierCommit, projectRoot } from '../support/earlier-build.mjs';

const DATA = join(projectRoot, '..', 'shared', 'data');
const runs = Number(parseArgs({ options: { runs: { type: 'string', default: '5' } }, strict: false }).values.runs);
const isReal = existsSync(DATA);
const filesIn = (folder) => ({ Position: join(folder, 'position.csv'), Spikes: join(folder, 'spikes.csv') });

function openField() {
  if (isReal) return Object.values(filesIn(join(DATA, 'open-field'))).map((file) => readFileSync(file, 'utf8'));
  return Object.values(simulateOpenField({ seconds: 1460, units: 49 }));
}

/** The recording so many times over, end to end. */
function writeRepeated(folder, texts, times) {
  const [positions, spikes] = texts.map((text) => [...text.matchAll(/^([\d.]+)(,.*)$/gm)]);
  const duration = Number(positions.at(-1)[1]) + Number(positions[1][1]);
  const write = (name, header, rows) => {
    const copies = Array.from({ length: times }, (_, copy) =>
      rows.map(([, time, rest]) => `${(Number(time) + copy * duration).toFixed(6)}${rest}\n`).join(''),
    );
    writeFileSync(join(folder, `${times}-${name}`), `${header}\n${copies.join('')}`);
    return join(folder, `${times}-${name}`);
  };
  return { Position: write('position.csv', 'time,x,y', positions), Spikes: write('spikes.csv', 'time,unit', spikes) };
}

function runOnce(properties, { root = projectRoot, env } = {}) {
  const settings = Object.entries(properties).flatMap(([name, value]) => ['-p', `${name}=${value}`]);
  const probe = new URL('report-usage.mjs', import.meta.url).href;
  const command = [join(root, 'dist', 'run-workflow.js'), join(root, 'workflows', 'decode.bonsai')];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['--import', probe, ...command, ...settings], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  return { seconds, ...JSON.parse(stderr.trimEnd().split('\n').at(-1)) };
}

/** The sides take turns, and each keeps its least of every measure. The first is what the others are compared with. */
function compare(title, sides) {
  const results = Array.from({ length: runs }, () => Object.values(sides).map((side) => runOnce(...side)));
  console.log(`\n${title}`);
  Object.keys(sides).forEach((name, side) => {
    const least = (measure, which = side) => Math.min(...results.map((round) => round[which][measure]));
    const ratio = (measure) => (least(measure, 0) / least(measure)).toFixed(2);
    const figures = [
      `${least('seconds').toFixed(2).padStart(6)} s`,
      `${least('cpuSeconds').toFixed(2).padStart(6)} s CPU`,
      `${least('megabytes').toFixed(0).padStart(5)} MB`,
      side > 0 ? `  ${ratio('seconds')} times as fast, ${ratio('cpuSeconds')} by CPU time` : '',
    ];
    console.log(`  ${name.padEnd(22)}${figures.join(' ')}`);
  });
}

const folder = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
try {
  if (!isReal) console.log('../shared is missing, so the open field is a simulated one of the same length.');
  console.log(`The whole process, and its peak memory: the best of ${runs} turns.`);
  const texts = openField();
  const files = writeRepeated(folder, texts, 1);
  compare('The open field', {
    [earlierCommit]: [files, { root: earlierBuild() }],
    'Estimator=Bonsai': [{ ...files, Estimator: 'Bonsai' }],
    'Estimator=Adaptive': [files],
  });
  compare('Its length', { 'Ten times over': [writeRepeated(folder, texts, 10)], Once: [files] });
  const folds = { ...files, Folds: 4 };
  compare('Folds=4', { 'On one core': [folds, { env: { SHOHIN_CORES: '1' } }], 'On all': [folds] });
  if (isReal) {
    const nwb = { Recording: join(DATA, 'nwb', 'linear-track.nwb') };
    compare('The linear track', { CSV: [filesIn(join(DATA, 'linear-track'))], NWB: [nwb] });
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
