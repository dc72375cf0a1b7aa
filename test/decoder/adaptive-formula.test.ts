import { createPointProcessModel, summarize } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { discounted, indicesOf, learntBy, referenceDecoder } from './adaptive-reference.js';
import { BACKENDS, modelsOn } from './backends.js';
import { expectClose } from './close.js';
import { concatenate, encodeNext, MARKS, simulate, SORTED } from './simulation.js';

const ADAPTIVE = { estimator: 'Adaptive', binWidth: 0.1 };
const LINE = { ...ADAPTIVE, minRange: [0], maxRange: [100], steps: [21] };
const BOX = { ...ADAPTIVE, minRange: [-20, 0], maxRange: [20, 30], steps: [7, 9] };
const CUBE = { ...ADAPTIVE, minRange: [0, 0, 0], maxRange: [10, 12, 8], steps: [4, 5, 3] };

const MODELS = {
  'a line': { ...LINE, ...SORTED },
  'a circle in Float64': { ...LINE, ...SORTED, steps: [16], period: [100], scalarType: 'Float64' },
  'a box': { ...BOX, ...SORTED },
  'a cylinder with marks': { ...BOX, ...MARKS, period: [0, 30] },
  'three axes': { ...CUBE, ...SORTED },
  'a circle with two modes': { ...LINE, ...SORTED, period: [100], binWidth: 0.025 },
  'too few rows for modes': { ...BOX, ...SORTED, binWidth: 0.01 },
};

const rowsOf = ({ shape, data }, from, to) => {
  const width = data.length / shape[0];
  return { shape: shape.with(0, to - from), data: data.subarray(from * width, to * width) };
};
const inBatches = (tensor, ends) => ends.map((end, index) => rowsOf(tensor, ends[index - 1] ?? 0, end));

async function taught(create, options) {
  const [model, next, folder] = [await create(options), simulate(options), scratch()];
  encodeNext(next, 1000, model);
  model.save(folder);
  return { model, next, folder, reference: referenceDecoder(folder, model) };
}

describe.for(BACKENDS)('Adaptive against the formula, with $name', ({ runtime }) => {
  // A software GPU is slow.
  const names = runtime.device === 'webgpu' ? ['a circle with two modes'] : Object.keys(MODELS);

  it.for(names)('%s', async (name, context) => {
    const { model, next, reference } = await taught(modelsOn(runtime, context).create, MODELS[name]);
    const { observations } = next(30);
    const batches = inBatches(observations, [1, 22, 22, 30]);
    const expectAsFormula = (posteriors, options) => {
      const [posterior, expected] = [concatenate(posteriors), reference(observations, options)];
      expectClose(posterior, expected.posterior, { relative: 2e-3, absolute: 1e-7 }, JSON.stringify(options));
      expectClose(summarize(model, posterior).estimate, expected.estimate, { absolute: 0.01 }, 'the estimate');
    };
    for (const options of [{ ignoreNoSpikes: false }, { ignoreNoSpikes: true }]) {
      model.reset();
      expectAsFormula(
        batches.map((batch) => model.decode(batch, options)),
        options,
      );
    }
    expectAsFormula([...model.smooth(batches)], { isSmoothed: true });
  });

  if (runtime.device) return;
  it('as a unit is given up for lost', async (context) => {
    const { model, next, reference } = await taught(modelsOn(runtime, context).create, {
      ...MODELS['a line'],
      binWidth: 1,
    });
    const { observations } = next(150);
    for (let row = 0; row < 140; row++) observations.data[row * SORTED.numUnits] = 0;
    expectClose(model.decode(observations), reference(observations).posterior, { relative: 2e-3, absolute: 1e-7 });
  });
});

describe('what Adaptive learns', () => {
  it("is the formula's fields, at the bandwidth that held-out blocks like best", async () => {
    const options = { ...LINE, ...SORTED, steps: [41], binWidth: 0.015 };
    const { covariates, observations } = simulate(options)(1000);
    const [model, folder] = [await createPointProcessModel(options), scratch()];
    model.encode(covariates, observations);
    model.save(folder);
    const { modes, read } = learntBy(folder);
    expect(modes).toBe(1);

    const points = Array.from(covariates.data, (x) => Math.round(x / 2.5));
    const counts = points.map((_, row) => [...rowsOf(observations, row, row + 1).data]);
    const weights = discounted(counts, options.binWidth);
    const usual = (1.3 / 25) * (Math.max(...points) - Math.min(...points));
    const foldOf = (row) => Math.floor(row / 100) % 5;
    const fieldOf = (rows, unit, bandwidth, leftOut) => {
      const meanRate = (rows.reduce((total, row) => total + row[unit], 0) + 0.5) / (1000 * options.binWidth);
      return indicesOf(model.grid).map(([index]) => {
        let [spikes, seconds] = [0.3 * meanRate, 0.3];
        points.forEach((point, row) => {
          const near = foldOf(row) === leftOut ? 0 : Math.exp(-0.5 * ((point - index) / (bandwidth * usual)) ** 2);
          spikes += near * rows[row][unit];
          seconds += near * options.binWidth;
        });
        return spikes / seconds;
      });
    };
    const bandwidths = counts[0].map((_, unit) => {
      const scoreOf = (bandwidth) => {
        const fields = [0, 1, 2, 3, 4].map((fold) => fieldOf(weights, unit, bandwidth, fold));
        const rates = points.map((point, row) => fields[foldOf(row)][point]);
        return rates.reduce(
          (total, rate, row) => total + weights[row][unit] * Math.log(rate) - rate * options.binWidth,
          0,
        );
      };
      return [0.5, 0.7, 1, 1.4, 2].reduce((best, each) => (scoreOf(each) > scoreOf(best) ? each : best));
    });
    expect(read('bandwidths')).toEqual(bandwidths);

    const tableOf = (rows, factor) => ({
      shape: [5, 41],
      data: bandwidths.flatMap((bandwidth, unit) => fieldOf(rows, unit, bandwidth).map((rate) => factor * rate)),
    });
    expectClose({ shape: [5, 41], data: read('fields') }, tableOf(weights, 1), { relative: 2e-3 }, 'the fields');
    expectClose(model.placeFields(), tableOf(counts, options.binWidth), { relative: 2e-3 }, 'the place fields');
  });
});
