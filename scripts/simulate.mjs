// Writes the simulated recordings that ship with decode.bonsai and the examples. The seeds are fixed.
import { mkdirSync, writeFileSync } from 'node:fs';
import { simulateOpenField } from './simulation/open-field.mjs';

const FOLDERS = {
  'workflows/simulated': () => {
    const { position, spikes } = simulateOpenField();
    return { 'position.csv': position, 'spikes.csv': spikes };
  },
};

for (const [name, simulate] of Object.entries(FOLDERS)) {
  const folder = new URL(`../${name}/`, import.meta.url);
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries(simulate())) writeFileSync(new URL(file, folder), content);
}
