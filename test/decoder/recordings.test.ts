import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { summarize } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { needsShared } from '../support/requirements.js';
import { BACKENDS, modelsOn } from './backends.js';
import { CASES_FOLDER } from './cases.js';

const RECORDINGS = {
  'open-field': {
    every: 1,
    scale: 35,
    options: {
      minRange: [-35, -35],
      maxRange: [35, 35],
      steps: [50, 50],
      covariateBandwidth: [3, 3],
      sigmaRandomWalk: 1,
      numUnits: 49,
    },
  },
  'linear-track': {
    every: 2,
    scale: 1,
    options: {
      minRange: [0],
      maxRange: [440],
      steps: [100],
      covariateBandwidth: [10],
      sigmaRandomWalk: 25,
      numUnits: 31,
    },
  },
};

/** Upstream's errors over the decoded half. */
const RUNS = [
  { recording: 'open-field', method: 'Compression', median: 6.67, mean: 8.97 },
  { recording: 'open-field', method: 'Density', median: 6.77, mean: 9.16 },
  { recording: 'linear-track', method: 'Compression', median: 38.87, mean: 96.15 },
  { recording: 'linear-track', method: 'Density', median: 38.32, mean: 96.36 },
];

function readNumbers(file) {
  const [, ...lines] = readFileSync(file, 'utf8').trim().split('\n');
  return lines.map((line) => line.split(',').map(Number));
}

/** Bin i runs from position sample i up to the next, and its covariate is sample i. */
function readBins(folder, { every, scale, options: { numUnits } }) {
  const samples = readNumbers(join(folder, 'position.csv')).filter((_, index) => index % every === 0);
  const places = samples.slice(0, -1).map(([, ...place]) => place.map((value) => value * scale));
  const counts = new Int32Array(places.length * numUnits);
  let bin = -1;
  for (const [time, unit] of readNumbers(join(folder, 'spikes.csv'))) {
    while (bin < places.length && samples[bin + 1][0] <= time) bin++;
    if (bin >= 0 && bin < places.length) counts[bin * numUnits + unit]++;
  }
  const countsOf = (from, to) => ({
    shape: [to - from, numUnits],
    data: counts.subarray(from * numUnits, to * numUnits),
  });
  return { places, countsOf };
}

const distance = (one, other) => Math.hypot(...one.map((value, axis) => value - other[axis]));

const binsOf = {};

describe.for(BACKENDS.filter(({ runtime }) => !runtime.device))('real recordings, with $name', ({ runtime }) => {
  // Plain loops take many seconds over the open field.
  it.for(RUNS.filter(({ recording }) => runtime.backend !== 'typescript' || recording === 'linear-track'))(
    '$recording by kernel $method agrees with upstream',
    async ({ recording, method, median, mean }, context) => {
      const { places, countsOf } = (binsOf[recording] ??= readBins(
        needsShared(context, 'data', recording),
        RECORDINGS[recording],
      ));
      const options = { ...RECORDINGS[recording].options, estimationMethod: `Kernel${method}`, distanceThreshold: 1.5 };
      const model = await modelsOn(runtime, context).create(options);
      const half = Math.floor(places.length / 2);
      const axes = options.steps.length;
      model.encode({ shape: [half, axes], data: places.slice(0, half).flat() }, countsOf(0, half));

      const estimates = [];
      for (let from = half; from < places.length; from += 100) {
        const { data } = summarize(model, model.decode(countsOf(from, Math.min(from + 100, places.length)))).map;
        for (let start = 0; start < data.length; start += axes) estimates.push([...data.subarray(start, start + axes)]);
      }

      const upstream = readNumbers(join(CASES_FOLDER, `${recording}-${method.toLowerCase()}-map.csv`));
      const agreeing = upstream.filter(([bin, ...place]) => distance(estimates[bin - half], place) < 0.01);
      expect(agreeing.length / upstream.length).toBeGreaterThanOrEqual(0.99);
      const errors = Float64Array.from(estimates, (estimate, index) => distance(estimate, places[half + index])).sort();
      expect(Math.abs(errors[errors.length >> 1] / median - 1)).toBeLessThan(0.02);
      expect(Math.abs(errors.reduce((sum, error) => sum + error) / errors.length / mean - 1)).toBeLessThan(0.02);
    },
  );
});
