// Takes one measurement of one build, in a process of its own so that its peak memory is its own. usage: measure.mjs JSON
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ENCODED_ROWS, ROWS, rowsOf, sessionFor } from './data.mjs';
import { cpuTime, quantile, time } from './timing.mjs';

const RUNS = 4;

const { root, kind, options, batch, rows = 2000, encoded = ENCODED_ROWS } = JSON.parse(process.argv[2]);
const { createPointProcessModel, summarize } = await import(pathToFileURL(join(root, 'dist', 'decoder.js')));
const { covariates, observations } = sessionFor(options);

function encodeRows(model, from, count) {
  model.encode(rowsOf(covariates, from, count), rowsOf(observations, from, count));
}

/** Encode leaves the sums on the grid to the next Decode. One row is decoded with it, so that it is charged for them. */
function train(model) {
  encodeRows(model, 0, encoded);
  model.decode(rowsOf(observations, 0, 1));
  return model;
}

function batchesOf(from, count) {
  return Array.from({ length: count / batch }, (_, index) => rowsOf(observations, from + index * batch, batch));
}

let model = await createPointProcessModel(options);

/** The median call. Each is made once in every run and counts at its quickest, which leaves out other processes' turns. */
function timeBatches(work) {
  train(model);
  const batches = batchesOf(ENCODED_ROWS, rows);
  const quickest = new Float64Array(batches.length).fill(Infinity);
  for (let run = 0; run < RUNS; run++) {
    model.reset();
    batches.forEach(
      (counts, call) =>
        (quickest[call] = Math.min(
          quickest[call],
          time(() => work(counts)),
        )),
    );
  }
  return quantile(quickest, 0.5) / batch;
}

/** The mean of the best run, with its garbage collection. Each run has a new model. */
async function timeWhole(count, prepare, work) {
  let best = Infinity;
  for (let run = 0; run < RUNS; run++) {
    model.dispose();
    prepare((model = await createPointProcessModel(options)));
    best = Math.min(best, cpuTime(work));
  }
  return best / count;
}

/** Each gives its µs a row. */
const MEASUREMENTS = {
  decode: () => timeBatches((counts) => model.decode(counts)),
  summarize: () => timeBatches((counts) => summarize(model, model.decode(counts))),
  encode: () =>
    timeWhole(
      encoded,
      () => undefined,
      () => train(model),
    ),

  online: () =>
    timeWhole(ROWS - ENCODED_ROWS, train, () => {
      for (let from = ENCODED_ROWS; from < ROWS; from += 200) {
        encodeRows(model, from, 100);
        for (const counts of batchesOf(from + 100, 100)) model.decode(counts);
      }
    }),

  smooth: () =>
    timeWhole(rows, train, () => {
      for (const posterior of model.smooth(batchesOf(ENCODED_ROWS, rows))) void posterior;
    }),
};

const microseconds = await MEASUREMENTS[kind]();
const { kernels, occupancyKernels } = model.statistics();
console.log(
  JSON.stringify({
    microseconds,
    backend: model.backend,
    kernels: kernels.reduce((sum, count) => sum + count, occupancyKernels),
    megabytes: process.resourceUsage().maxRSS / 1024,
  }),
);
