// The kernels take short cuts that only a large grid shows, where the formula is too slow. Plain loops take none.
import fc from 'fast-check';
import { createPointProcessModel, summarize } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { expectClose } from './close.js';
import { CLASSIFIER, COMPRESSION, concatenate, encodeNext, MARKS, simulate } from './simulation.js';

const onGrid = (steps, sigmaRandomWalk, bandwidth = 6) => ({
  minRange: steps.map(() => 0),
  maxRange: steps.map(() => 100),
  covariateBandwidth: steps.map(() => bandwidth),
  steps,
  sigmaRandomWalk,
});
const modelsOf = (options, backends = ['simd', 'typescript']) =>
  Promise.all(backends.map((backend) => createPointProcessModel({ ...options, backend })));
const rowOf = ({ shape, data }, row, rows = 1) => ({
  shape: [rows, ...shape.slice(1)],
  data: data.subarray((row * data.length) / shape[0], ((row + rows) * data.length) / shape[0]),
});

async function expectAgreement(options, { encoded = 200, decoded = 25 } = {}) {
  const [simd, plain] = await modelsOf(options);
  const next = simulate(options);
  const relative = options.scalarType === 'Float64' ? 1e-9 : 1.5e-4;
  for (const rows of [encoded, 3, 30]) {
    encodeNext(next, rows, simd, plain);
    const { observations } = next(decoded);
    const posterior = simd.decode(observations);
    expectClose(posterior, plain.decode(observations), { relative }, 'the posterior');
    const [ours, theirs] = [simd, plain].map((model) => summarize(model, posterior));
    expect(ours.map).toEqual(theirs.map);
    expectClose(ours.spread, theirs.spread, { absolute: 1e-3 }, 'the spread');
  }
  const batches = [next(4).observations, next(3).observations];
  const [ours, theirs] = [simd, plain].map((model) => concatenate([...model.smooth(batches)]));
  expectClose(ours, theirs, { relative: 2 * relative }, 'the smoother');
}

describe('the SIMD kernels agree with plain loops', () => {
  it('on grids of any shape', async () => {
    const side = (max) => fc.integer({ min: 1, max });
    const steps = fc.oneof(fc.tuple(side(90)), fc.tuple(side(22), side(22)), fc.tuple(side(7), side(7), side(7)));
    const model = fc.record({
      steps,
      sigma: fc.constantFrom(0.5, 9, 60, 3000),
      circular: fc.integer({ min: -2, max: 2 }),
      scalarType: fc.constantFrom('Float32', 'Float32', 'Float64'),
      spikes: fc.constantFrom({ numUnits: 1 }, { numUnits: 24 }, MARKS),
      rest: fc.constantFrom(
        {},
        {},
        COMPRESSION,
        CLASSIFIER,
        { transitionsType: 'ReciprocalGaussian' },
        { kernelLimit: 70 },
      ),
    });
    const agrees = ({ steps, sigma, circular, scalarType, spikes, rest }) => {
      const period = steps.map((_, axis) => (axis === circular ? 100 : 0));
      const options = { ...onGrid(steps, sigma, 12), period, scalarType, ...spikes, ...rest };
      return expectAgreement(options, { encoded: 100, decoded: 6 });
    };
    await fc.assert(fc.asyncProperty(model, agrees), { seed: 17, numRuns: 60 });
  });

  it.for([
    ['a narrow walk', { ...onGrid([45, 38], 1), numUnits: 40 }],
    ['a walk of many tiles', { ...onGrid([70, 61], 30), numUnits: 40 }],
    ['a wide posterior', { ...onGrid([40, 40], 6), numUnits: 2 }],
    ['lines too long for tiles', { ...onGrid([2, 4100], 0.01), numUnits: 12 }],
    ['marks of narrow kernels', { ...onGrid([41, 35], 6, 3), ...MARKS }],
    ['marks in Float64', { ...onGrid([30, 26], 6, 3), ...MARKS, scalarType: 'Float64' }],
    ['a long reciprocal Gaussian', { ...onGrid([900], 0.02), numUnits: 4, transitionsType: 'ReciprocalGaussian' }],
  ])('with %s', ([, options]) => expectAgreement(options));

  it('when units whose fields lie far apart spike together', async () => {
    const models = await modelsOf({ ...onGrid([21, 21], 9, 4), numUnits: 3 });
    const places = Array.from({ length: 121 }, (_, at) => [10 * Math.floor(at / 11), 10 * (at % 11)]);
    const counts = places.flatMap((_, at) => [at === 0, at === 120, at === 60].map(Number));
    const [ours, theirs] = models.map((model) => {
      model.encode({ shape: [121, 2], data: places.flat() }, { shape: [121, 3], data: counts });
      return model.decode({ shape: [4, 3], data: [1, 0, 0, 1, 1, 0, 0, 0, 0, 2, 3, 1] });
    });
    expectClose(ours, theirs, { relative: 2e-4 });
  });
});

describe('the SIMD kernels give the very same posteriors', () => {
  const MODELS = [
    ['sorted spikes', { ...onGrid([30, 27], 9), ...COMPRESSION, numUnits: 30 }],
    ['marks', { ...onGrid([30, 27], 9), ...MARKS }],
    ['the classifier', { ...onGrid([50], 9), ...CLASSIFIER, numUnits: 9, scalarType: 'Float64' }],
  ];

  it.for(MODELS)('for %s, however the rows are batched', async ([, options]) => {
    const [whole, pieces] = await modelsOf(options, ['simd', 'simd']);
    const next = simulate(options);
    for (let round = 0; round < 8; round++) {
      encodeNext(next, 90, whole, pieces);
      // This one puts its kernels on the grid after every round.
      pieces.occupancy();
    }
    const { observations } = next(40);
    const posteriors = [rowOf(observations, 0), rowOf(observations, 1, 19), rowOf(observations, 20, 20)].map((rows) =>
      pieces.decode(rows),
    );
    expectClose(concatenate(posteriors), whole.decode(observations), {});
  });
});
