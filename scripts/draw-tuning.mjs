// Draws the pictures of docs/tuning.md from the simulated recording, and prints the figures in them.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';
import { createPointProcessModel, summarize } from '../dist/decoder.js';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const jiti = createJiti(import.meta.url);
const source = (name) => jiti.import(inProject(`src/recording/${name}.ts`));
const { binRecording } = await source('binned-recording');
const { Decoding } = await source('decoding');
const { readSpikes, readTracking } = await source('formats/index');
const { drawPlaceField, placeFieldsOf } = await source('report/place-fields');
const { Chart, COLOURS, heading, legend, picture } = await source('report/svg');
const { estimateSettings } = await source('settings');
const { observationsIn } = await source('spike-counts');
const { columnOf, extent } = await source('statistics');

const WIDTH = 900;
const SHOWN_UNIT = 42;
const SHOWN_BINS = [900, 1800];

const recording = binRecording({
  tracking: await readTracking(inProject('workflows/simulated/position.csv')),
  spikes: await readSpikes(inProject('workflows/simulated/spikes.csv')),
});
const { bandwidth, sigma, minRange, maxRange, steps } = estimateSettings(recording);
const grid = { minRange, maxRange, steps };

async function trial(options) {
  const { encoded, starts, counts, unitNames } = recording;
  const split = encoded.length;
  const usual = { ...grid, covariateBandwidth: bandwidth, sigmaRandomWalk: sigma, numUnits: unitNames.length };
  const model = await createPointProcessModel({ ...usual, ...options });
  model.encode({ shape: [split, 2], data: encoded.positions }, observationsIn(counts, 0, split));
  const decoding = new Decoding(recording);
  const { map, spread } = summarize(model, model.decode(observationsIn(counts, split, starts.length)));
  decoding.add(0, map.data, spread.data);
  const fields = placeFieldsOf(model, recording);
  const kernels = model.statistics().kernels.reduce((total, count) => total + count);
  const error = decoding.score.errors.median;
  model.dispose();
  console.log(JSON.stringify(options), `median error ${error.toFixed(1)}, ${kernels} kernels`);
  return { decoding, fields, kernels, error };
}

async function sweep(values, optionsFor) {
  const trials = [];
  for (const value of values) trials.push({ value, ...(await trial(optionsFor(value))) });
  return trials;
}

/** Curves over the values of a sweep, which are spaced evenly whatever their size. */
function curves(box, name, measure, ...series) {
  const values = series[0][0].map(({ value }) => value);
  const most = Math.max(...series.flatMap(([trials]) => trials.map((each) => each[measure])));
  const chart = new Chart(box, [-0.3, values.length - 0.7], [0, 1.1 * most]);
  const drawn = series.map(([trials, colour]) => {
    const points = [[...trials.keys()], trials.map((each) => each[measure]), colour];
    return chart.line(...points) + chart.dots(...points, 6);
  });
  const ticks = values.map((value, place) => [place, String(value)]);
  return chart.axes(name, measure === 'error' ? 'median error (cm)' : 'kernels of all units', ticks) + drawn.join('');
}

function save(name, height, title, parts) {
  writeFileSync(inProject(`docs/images/decode-${name}.svg`), picture(WIDTH, height, title, parts));
}

const bandwidths = await sweep([1, 2, 4, 8, 16, 32], (value) => ({ covariateBandwidth: [value, value] }));
save('bandwidth', 240, 'One place field at three bandwidths, and the error at each bandwidth', [
  ...[0, 2, 4].flatMap((which, place) => {
    const { value, fields } = bandwidths[which];
    const box = { left: 20 + 175 * place, top: 34, width: 160, height: 160 };
    return [heading(box, `Bandwidth ${value}`), drawPlaceField(box, fields, fields.units[SHOWN_UNIT])];
  }),
  curves({ left: 620, top: 34, width: 260, height: 160 }, 'Bandwidth (cm)', 'error', [bandwidths, COLOURS.decoded]),
]);

const sigmas = await sweep([0.1, 0.3, 1, 3, 10, 30, 100, 1000], (value) => ({ sigmaRandomWalk: value }));
save('sigma', 400, 'True and decoded position at three sigmas, and the error at each sigma', [
  ...[0, 3, 7].flatMap((which, place) => {
    const { value, decoding } = sigmas[which];
    const box = { left: 64, top: 34 + 124 * place, width: 470, height: 76 };
    const times = decoding.times.subarray(...SHOWN_BINS);
    const x = (rows) => columnOf(rows, 2, 0).subarray(...SHOWN_BINS);
    const chart = new Chart(box, extent(times), [0, 100]);
    return [
      heading(box, `Sigma ${value}`),
      place === 0 ? legend(box, { true: COLOURS.ink, decoded: COLOURS.decoded }) : '',
      chart.axes(place === 2 ? 'time (s)' : '', 'x (cm)'),
      chart.dots(times, x(decoding.estimates), COLOURS.decoded),
      chart.line(times, x(decoding.truth), COLOURS.ink),
    ];
  }),
  curves({ left: 620, top: 34, width: 260, height: 324 }, 'Sigma (cm² a bin)', 'error', [sigmas, COLOURS.decoded]),
]);

const compression = { estimationMethod: 'KernelCompression' };
const [leftBox, rightBox] = [70, 520].map((left) => ({ left, top: 34, width: 360, height: 160 }));
const thresholds = await sweep([0.25, 0.5, 1, 1.5, 2, 3, 5], (value) => ({ ...compression, distanceThreshold: value }));
save('threshold', 240, 'Kernels and error at each distance threshold', [
  curves(leftBox, 'DistanceThreshold', 'kernels', [thresholds, COLOURS.ink]),
  curves(rightBox, 'DistanceThreshold', 'error', [thresholds, COLOURS.decoded]),
]);

const limits = [30, 100, 300, 1000, 3000, 10000];
const forgetting = await sweep(limits, (value) => ({ kernelLimit: value }));
const merging = await sweep(limits, (value) => ({ ...compression, distanceThreshold: 1.5, kernelLimit: value }));
const wideBox = { ...leftBox, width: 810 };
save('limit', 240, 'The error at each kernel limit, for both methods', [
  legend(wideBox, { KernelDensity: COLOURS.ink, 'KernelCompression 1.5': COLOURS.decoded }),
  curves(wideBox, 'KernelLimit', 'error', [forgetting, COLOURS.ink], [merging, COLOURS.decoded]),
]);
