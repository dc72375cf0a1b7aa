// Writes the simulated recordings that ship with decode.bonsai and the examples. The seeds are fixed.
import { mkdirSync, writeFileSync } from 'node:fs';
import { simulateOpenField } from './simulation/open-field.mjs';
import { simulateReplay, simulateTetrodes } from './simulation/track.mjs';

const BURSTS = ['stationary', 'continuous', 'fragmented', 'continuous', 'stationary', 'fragmented'];

const FOLDERS = {
  'workflows/simulated': () => {
    const { position, spikes } = simulateOpenField();
    return { 'position.csv': position, 'spikes.csv': spikes };
  },
  'examples/online-decoding': () => {
    const { position, running } = simulateReplay({ seed: 5, kinds: [] });
    return { 'simulated-position.bin': position, 'simulated-counts.bin': running };
  },
  'examples/clusterless-decoding': () => {
    const { position, marks } = simulateTetrodes();
    return { 'simulated-position.bin': position, 'simulated-marks.bin': marks };
  },
  'examples/replay-classification': () => {
    const { position, running, events } = simulateReplay({ kinds: BURSTS });
    return { 'simulated-position.bin': position, 'simulated-counts.bin': running, 'simulated-bursts.bin': events };
  },
};

for (const [name, simulate] of Object.entries(FOLDERS)) {
  const folder = new URL(`../${name}/`, import.meta.url);
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries(simulate())) writeFileSync(new URL(file, folder), content);
}
