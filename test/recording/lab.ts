// A small simulated session, and decode.bonsai run on it in this process.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { loadWorkflow } from 'shohin';
import { simulateOpenField } from '../../scripts/simulation/open-field.mjs';
import { createRandom } from '../../scripts/simulation/random.mjs';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';

type Rows = number[][];
export type Session = { positions: Rows; spikes: Rows };

export const fixture = (name: string) => join(projectRoot, 'test', 'recording', 'fixtures', name);
export const unpacked = (name: string) => gunzipSync(readFileSync(fixture(`${name}.gz`)));

export const rowsOf = (text: string): Rows => text.match(/^[-\d].*/gm)!.map((line) => line.split(',').map(Number));
export const table = (header: string, rows: unknown[][]) => `${[header, ...rows].join('\n')}\n`;

/** Rows of time and place, from 0 to 100 at 20 Hz, and rows of time and unit. */
export function session(options = {}): Session {
  const { position, spikes } = simulateOpenField({ axes: 1, seconds: 120, rate: 20, units: 16, ...options });
  return { positions: rowsOf(position), spikes: rowsOf(spikes) };
}

/** A head that turns round and round, in degrees, and twelve cells that each prefer a direction. */
export function turningHead(): Session {
  const random = createRandom(5);
  let [angle, turn] = [0, 0];
  const positions = Array.from({ length: 2401 }, (_, i) => {
    turn = 0.97 * turn + 5 * (random.uniform() - 0.5);
    return [i / 20, (angle = (angle + turn + 360) % 360)];
  });
  const spikes = positions.flatMap(([time, angle]) =>
    Array.from({ length: 12 }, (_, unit) => [time + 0.025, unit]).filter(
      ([, unit]) => random.uniform() < 0.8 * Math.exp(5 * (Math.cos(((angle - 30 * unit) * Math.PI) / 180) - 1)),
    ),
  );
  return { positions, spikes };
}

export function filesOf({ positions, spikes }: Session, more = {}) {
  const header = ['time', ...'xyz'.slice(0, positions[0].length - 1)].join();
  return scratch({ 'position.csv': table(header, positions), 'spikes.csv': table('time,unit', spikes), ...more });
}

const PATHS = /^(Recording|Position|Spikes|Output|Plot|Posterior|Summary|Model|SaveModel|\w+Intervals)$/;
const workflows = new Map<string, ReturnType<typeof loadWorkflow>>();

export async function decode(folder: string, given = {}, file = join(projectRoot, 'workflows', 'decode.bonsai')) {
  if (!workflows.has(file)) workflows.set(file, loadWorkflow(file));
  const all = Object.entries<string>({ Position: 'position.csv', Spikes: 'spikes.csv', Output: 'out.csv', ...given });
  const properties = Object.fromEntries(
    all.map(([name, value]) => [name, PATHS.test(name) && value ? join(folder, value) : String(value)]),
  );
  const said = { printed: '', logged: '', warnings: [] as string[] };
  const { error } = await (
    await workflows.get(file)!
  )
    .createRun({
      properties,
      stdout: (text) => (said.printed += text),
      onLog: (text) => (said.logged += `${text}\n`),
      onWarning: ({ message, hint }) => said.warnings.push(`${message}; ${hint}`),
    })
    .start()
    .done.catch((error) => ({ error }));
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  const figure = (label: string) => Number(new RegExp(`^${label} +(\\S+)`, 'm').exec(said.printed)?.[1]);
  const rows = error || !properties.Output.endsWith('.csv') ? [] : rowsOf(readFileSync(properties.Output, 'utf8'));
  return { ...said, refusal: error?.message, rows, read, median: figure('Median error'), mean: figure('Mean error') };
}
