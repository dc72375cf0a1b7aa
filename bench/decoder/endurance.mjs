// Memory while a model with a kernel limit encodes and decodes without end. Gives the megabytes after each lap.
import { setImmediate } from 'node:timers/promises';
import { createPointProcessModel } from '../../dist/decoder.js';
import { ROWS, rowsOf, sessionFor, SORTED_MODEL } from './data.mjs';

const ROUND = 1000;

const { laps, kernelLimit } = JSON.parse(process.argv[2]);
const { covariates, observations } = sessionFor(SORTED_MODEL);
const model = await createPointProcessModel({ ...SORTED_MODEL, estimationMethod: 'KernelDensity', kernelLimit });
const megabytes = [];
for (let lap = 0; lap < laps; lap++) {
  for (let from = 0; from < ROWS; from += ROUND) {
    model.encode(rowsOf(covariates, from, ROUND), rowsOf(observations, from, ROUND));
    for (let row = from; row < from + 50; row++) model.decode(rowsOf(observations, row, 1));
    await setImmediate();
  }
  megabytes.push(process.resourceUsage().maxRSS / 1024);
}
console.log(JSON.stringify(megabytes));
