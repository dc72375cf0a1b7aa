// usage: node bins.mjs MODEL [COUNT]
// Prints spike counts from the second half of the simulated recording, a line for each bin, as the model expects them.
import { readFileSync } from 'node:fs';
import { loadPointProcessModel } from 'shohin/decoder';

const START = 240;
const [folder, count = '300'] = process.argv.slice(2);
const model = await loadPointProcessModel(folder);
const { binWidth, unitNames } = model.settings;
model.dispose();

const bins = Array.from({ length: Number(count) }, () => unitNames.map(() => 0));
for (const line of readFileSync(new URL('../../workflows/simulated/spikes.csv', import.meta.url), 'utf8').split('\n')) {
  const [time, unit] = line.trim().split(',');
  const bin = bins[Math.floor((Number(time) - START) / binWidth)];
  if (bin !== undefined) bin[unitNames.indexOf(unit)] += 1;
}
console.log(bins.map((bin) => JSON.stringify(bin)).join('\n'));
