import { summarize } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { BACKENDS, modelsOn } from './backends.js';
import { expectClose } from './close.js';
import { referenceModel, referenceSummary } from './reference.js';
import { BOX, CLASSIFIER, COMPRESSION, concatenate, LINE, MARKS, simulate, SORTED } from './simulation.js';

const VOLUME = {
  minRange: [0, 0, 0],
  maxRange: [9, 9, 9],
  steps: [4, 3, 5],
  covariateBandwidth: [3, 4, 3],
  sigmaRandomWalk: 6,
};
const FOUR_AXES = {
  minRange: [0, 0, 0, 5],
  maxRange: [9, 9, 9, 6],
  steps: [3, 1, 4, 2],
  covariateBandwidth: [3, 9, 3, 1],
  sigmaRandomWalk: 9,
};
const RECIPROCAL = { transitionsType: 'ReciprocalGaussian' };

/** Shaders are slow to compile in software, so WebGPU takes only these: between them they use every kind of node. */
const MODELS_FOR_EVERY_DEVICE = {
  'a reciprocal Gaussian on three axes': { ...VOLUME, ...SORTED, ...RECIPROCAL },
  'a classifier that mixes states, on marks': { ...BOX, ...MARKS, ...CLASSIFIER, mixStates: true },
};
const MODELS = {
  ...MODELS_FOR_EVERY_DEVICE,
  'a random walk on a line': { ...LINE, ...SORTED },
  'a long line': { ...LINE, ...SORTED, steps: [150], sigmaRandomWalk: 2 },
  'axes with different steps': { ...BOX, ...SORTED, ...COMPRESSION },
  'four axes, one of a single point': { ...FOUR_AXES, ...SORTED },
  'no movement': { ...BOX, ...SORTED, transitionsType: 'Stationary' },
  'uniform jumps': { ...BOX, ...SORTED, transitionsType: 'Uniform' },
  'a narrow reciprocal Gaussian': { ...BOX, ...SORTED, ...RECIPROCAL, sigmaRandomWalk: 2 },
  'a wide reciprocal Gaussian': { ...LINE, ...SORTED, ...RECIPROCAL, sigmaRandomWalk: 1e7 },
  'a limit within one block of kernels': { ...LINE, ...SORTED, kernelLimit: 60 },
  'a limit across blocks of kernels': { ...LINE, ...SORTED, kernelLimit: 620 },
  'compression at its limit': { ...BOX, ...SORTED, ...COMPRESSION, kernelLimit: 12 },
  'compression with no threshold': { ...LINE, ...SORTED, estimationMethod: 'KernelCompression', kernelLimit: 550 },
  marks: { ...LINE, ...MARKS },
  'marks under a limit': { ...LINE, ...MARKS, kernelLimit: 520 },
  'compressed marks': { ...BOX, ...MARKS, ...COMPRESSION },
  "upstream's classifier": { ...BOX, ...SORTED, ...CLASSIFIER },
};

/** Rows encoded, and then decoded. */
const ROUNDS = [
  [0, 1],
  [450, 21],
  [1, 1],
  [800, 7, true],
  [400, 7],
];
const SMOOTHED = [7, 1, 0, 1, 21, 7];

/** A model's rows, and what the formula makes of them. */
function workOut(options) {
  const reference = referenceModel(options);
  const next = simulate(options);
  const rounds = ROUNDS.map(([encoded, decoded, ignoreNoSpikes]) => {
    const taught = next(encoded);
    reference.encode(taught.covariates, taught.observations);
    const { observations } = next(decoded);
    return { taught, observations, ignoreNoSpikes, expected: reference.decode(observations, { ignoreNoSpikes }) };
  });
  const batches = SMOOTHED.map((rows) => next(rows).observations);
  const last = next(1).observations;
  return {
    rounds,
    batches,
    last,
    points: reference.points,
    placeFields: reference.placeFields(),
    occupancy: reference.occupancy(),
    smoothed: reference.smooth(concatenate(batches)),
    afterSmoothing: reference.decode(last),
  };
}

const CASES = Object.entries(MODELS).flatMap(([name, options]) =>
  ['Float32', 'Float64'].map((scalarType) => ({ name, scalarType, options: { ...options, scalarType } })),
);

describe.for(CASES)('against the formula, $name in $scalarType', ({ name, scalarType, options }) => {
  const suitsWebGpu = name in MODELS_FOR_EVERY_DEVICE && scalarType === 'Float32';
  // Float32 merges lose digits, as upstream's do.
  const relative = scalarType === 'Float64' ? 1e-8 : options.estimationMethod ? 5e-3 : 2e-4;
  let worked;

  it.for(BACKENDS.filter(({ runtime }) => suitsWebGpu || !runtime.device))(
    'with $name',
    async ({ runtime }, context) => {
      const model = await modelsOn(runtime, context).create(options);
      worked ??= workOut(options);

      for (const { taught, observations, ignoreNoSpikes, expected } of worked.rounds) {
        const [encoded] = taught.covariates.shape;
        model.encode(taught.covariates, taught.observations);
        const posterior = model.decode(observations, { ignoreNoSpikes });
        expect(posterior.data.constructor.name).toBe(`${scalarType}Array`);
        expectClose(posterior, expected, { relative }, `after ${encoded} rows`);
        // With nothing encoded the posterior is flat, and round-off picks its maximum.
        if (encoded === 0) continue;
        const summary = summarize(model, posterior);
        for (const [member, expected] of Object.entries(referenceSummary(worked.points, posterior))) {
          expectClose(summary[member], expected, { absolute: 1e-4 }, member);
        }
      }
      expectClose(model.placeFields(), worked.placeFields, { relative }, 'the place fields');
      expectClose(model.occupancy(), worked.occupancy, { relative }, 'occupancy');

      const smoothed = [...model.smooth(worked.batches)];
      expect(smoothed.map(({ shape }) => shape[0])).toEqual(SMOOTHED);
      expectClose(concatenate(smoothed), worked.smoothed, { relative: 2 * relative }, 'the smoother');
      expectClose(model.decode(worked.last), worked.afterSmoothing, { relative }, 'the filter after smoothing');
    },
  );
});
