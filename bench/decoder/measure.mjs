// Takes one measurement, in a process of its own so that its peak memory is its own. usage: measure.mjs JSON
import { createPointProcessModel, summarize } from '../../dist/decoder.js';
import { ENCODED_ROWS, ROWS, rowsOf, sessionFor } from './data.mjs';
import { bestRun, time } from './timing.mjs';

const RUNS = 4;

const { kind, options, batch, rows = 2000, encoded = ENCODED_ROWS } = JSON.parse(process.argv[2]);
const { covariates, observations } = sessionFor(options);

function encodeRows(model, from, count) {
  model.encode(rowsOf(covariates, from, count), rowsOf(observations, from, count));
}

/** Encode leaves the sums on the grid to the next Decode. One row is decoded with it, so that it is charged for them. */
function encodeAndRefresh(model, from, count) {
  encodeRows(model, from, count);
  model.decode(rowsOf(observations, from, 1));
}

async function trainedModel() {
  const model = await createPointProcessModel(options);
  encodeAndRefresh(model, 0, encoded);
  return model;
}

function batchesOf(from, count) {
  return Array.from({ length: count / batch }, (_, index) => rowsOf(observations, from + index * batch, batch));
}

async function timeBatches(work) {
  const model = await trainedModel();
  const batches = batchesOf(ENCODED_ROWS, rows);
  const runs = Array.from({ length: RUNS }, () => batches.map((counts) => time(() => work(model, counts))));
  const { kernels, occupancyKernels } = model.statistics();
  return { ...bestRun(runs, batch), kernels: kernels.reduce((sum, count) => sum + count, occupancyKernels) };
}

/** Encodes 100 rows, decodes the next 100, and again. Gives the times of the calls of one step, run by run. */
async function onlineRuns(step, encode) {
  const runs = [];
  for (let run = 0; run < RUNS; run++) {
    const model = await trainedModel();
    const calls = { encode: [], decode: [] };
    for (let from = ENCODED_ROWS; from < ROWS; from += 200) {
      calls.encode.push(time(() => encode(model, from, 100)));
      for (const counts of batchesOf(from + 100, 100)) calls.decode.push(time(() => model.decode(counts)));
    }
    runs.push(calls[step]);
    model.dispose();
  }
  return runs;
}

const MEASUREMENTS = {
  decode: () => timeBatches((model, counts) => model.decode(counts)),
  summarize: () => timeBatches((model, counts) => summarize(model, model.decode(counts))),
  onlineEncode: async () => bestRun(await onlineRuns('encode', encodeAndRefresh), 100),
  onlineDecode: async () => bestRun(await onlineRuns('decode', encodeRows), batch),

  async encode() {
    const runs = [];
    for (let run = 0; run < RUNS; run++) {
      const model = await createPointProcessModel(options);
      runs.push([time(() => encodeAndRefresh(model, 0, encoded))]);
      model.dispose();
    }
    return bestRun(runs, encoded);
  },

  async smooth() {
    const model = await trainedModel();
    const batches = batchesOf(ENCODED_ROWS, ROWS - ENCODED_ROWS);
    const smoothAll = () => {
      for (const posterior of model.smooth(batches)) void posterior;
    };
    return bestRun([[time(smoothAll)], [time(smoothAll)]], ROWS - ENCODED_ROWS);
  },

  async dense() {
    const model = await trainedModel();
    const filter = await (await import('./dense.mjs')).denseFilter(model);
    model.reset();
    const calls = [];
    let gap = 0;
    for (let row = ENCODED_ROWS; row < ENCODED_ROWS + rows; row++) {
      const counts = rowsOf(observations, row, 1);
      const start = performance.now();
      const posterior = await filter(counts.data);
      calls.push(1000 * (performance.now() - start));
      model
        .decode(counts)
        .data.forEach((value, point) => (gap = Math.max(gap, Math.abs(value / posterior[point] - 1))));
    }
    return { ...bestRun([calls], 1), gap };
  },
};

const result = await MEASUREMENTS[kind]();
console.log(JSON.stringify({ ...result, megabytes: process.resourceUsage().maxRSS / 1024 }));
