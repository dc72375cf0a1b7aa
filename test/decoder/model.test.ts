import { createPointProcessModel, summarize } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { writeLogs } from '../../src/decoder/logarithms.js';
import { CLASSIFIER, COMPRESSION, encodeNext, LINE, MARKS, simulate, SORTED, tensor } from './simulation.js';

describe('options', () => {
  it("have upstream's defaults, and say once what sigma is", async () => {
    const warnings = [];
    const model = await createPointProcessModel({ steps: [51], onWarning: (message) => warnings.push(message) });
    model.decode(tensor([[0], [1]]));
    expect(model.settings).toMatchObject({
      minRange: [0],
      maxRange: [100],
      covariateBandwidth: [1],
      sigmaRandomWalk: 4,
    });
    expect(model).toMatchObject({ backend: 'simd', device: 'cpu' });
    expect(warnings).toEqual(['SigmaRandomWalk is not set, so it is 4, the square of the mean grid step']);
  });

  it.for([
    [{ steps: [4000, 4000] }, 'a grid of 4000 × 4000 points is past the limit of 10,000,000'],
    [{ steps: [0] }, 'steps must be a list in which each is a whole number above 0'],
    [{ steps: 50 }, 'steps must be a list'],
    [{ steps: [] }, 'steps needs a value for each covariate dimension (1), but has 0'],
    [{ covariateDimensions: 2, minRange: [0] }, 'minRange needs a value for each covariate dimension (2), but has 1'],
    [{ minRange: [5], maxRange: [5] }, 'minRange must be below maxRange'],
    [{ covariateBandwidth: [NaN] }, 'covariateBandwidth must be'],
    [{ sigmaRandomWalk: 0 }, 'sigmaRandomWalk must be a finite number above 0, but it is 0'],
    [{ stayProbability: 1 }, 'strictly between 0 and 1'],
    [{ kernelLimit: 0 }, 'kernelLimit must be'],
    [{ numUnits: 1e9 }, 'numUnits must be a whole number from 1 to 100000'],
    [{ numUnits: 2, unitNames: ['a'] }, 'unitNames needs a value for each unit (2)'],
    [{ encoderType: 'ClusterlessMarks', markDimensions: 4 }, 'a value for each mark dimension (4), but has 1'],
    [{ transitionsType: 'Walk' }, 'must be one of Uniform, RandomWalk'],
    [{ numUnit: 3 }, 'there is no option numUnit'],
    [{ device: 'tpu' }, 'device must be one of cpu, cuda, webgpu'],
  ])('refuse %j', ([options, message]) => expect(createPointProcessModel(options)).rejects.toThrow(message));
});

describe('inputs', () => {
  it.for([Int32Array, Uint8Array, Float32Array, BigInt64Array, Array])('may be a %o', async (Values) => {
    const typed = ({ shape, data }) => ({ shape, data: Values.from(data, Values === BigInt64Array ? BigInt : Number) });
    const [places, counts] = [
      tensor([[20], [70]]),
      tensor([
        [2, 0],
        [0, 1],
      ]),
    ];
    const [model, twin] = await Promise.all([1, 2].map(() => createPointProcessModel({ ...LINE, numUnits: 2 })));
    model.encode(typed(places), typed(counts));
    twin.encode(places, counts);
    expect(model.decode(typed(counts))).toEqual(twin.decode(counts));
  });

  const two = tensor([[1], [2]]);
  it.for([
    [two, tensor([[1], [1]]), 'expected spike counts of shape [M, 2] (rows × units), but received [2, 1]'],
    [
      { shape: [2], data: [1, 2] },
      tensor([
        [1, 1],
        [1, 1],
      ]),
      'of shape [M, 1] (rows × dimensions), but received [2]',
    ],
    [
      two,
      tensor([
        [1, 1],
        [1, 1],
        [1, 1],
      ]),
      'of shape [3, 1] or [1, 1] to match the observations, but received [2, 1]',
    ],
    [
      two,
      tensor([
        [1, 1],
        [0, -1],
      ]),
      'whole and not negative, but received -1 for unit 1 in row 1',
    ],
    [
      two,
      tensor([
        [1, 1],
        [0.5, 0],
      ]),
      'received 0.5 for unit 0',
    ],
    [
      two,
      tensor([
        [1, 1],
        [NaN, 0],
      ]),
      'received NaN for unit 0',
    ],
    [two, { shape: [2, 2], data: BigInt64Array.of(1n, 1n, -2n, 0n) }, 'received -2 for unit 0'],
    [
      two,
      tensor([
        [1, 1],
        [1e12, 0],
      ]),
      'up to the limit of 1000000',
    ],
    [two, { shape: [2, 2], data: [1, 1, 1] }, 'needs 4 values, but there are 3'],
    [
      { shape: [2, 1], data: [1, null] },
      tensor([
        [1, 1],
        [1, 1],
      ]),
      'value 1 of the covariates is null',
    ],
    [
      two,
      [
        [1, 1],
        [1, 1],
      ],
      'must be a tensor, with a shape and data',
    ],
  ])('are refused whole (%#)', async ([covariates, counts, message]) => {
    const model = await createPointProcessModel({ ...LINE, numUnits: 2 });
    expect(() => model.encode(covariates, counts)).toThrow(message);
    expect(model.statistics()).toMatchObject({ encodedRows: 0, occupancyKernels: 0, kernels: [0, 0] });
  });

  it('of marks and posteriors are checked too', async () => {
    const model = await createPointProcessModel({ ...LINE, ...MARKS, ...CLASSIFIER });
    expect(() => model.decode(two)).toThrow('[M, 2, 3] (rows × features × channels), but received [2, 1]');
    expect(() => summarize(model, two)).toThrow('[M, 3, 21] (rows × states × grid), but received [2, 1]');
  });
});

describe('a model', () => {
  it.for([{}, COMPRESSION])('keeps to its kernel limit however long it runs', async (method) => {
    const options = { ...LINE, ...SORTED, ...method, kernelLimit: 8 };
    const model = await createPointProcessModel(options);
    const next = simulate(options);
    for (let round = 0; round < 20; round++) encodeNext(next, 300, model);
    expect(model.statistics()).toMatchObject({ encodedRows: 6000, occupancyKernels: 8, kernels: [8, 8, 8, 8, 8] });
  });

  it('decodes a line too long for a dense matrix', async () => {
    const options = { ...LINE, numUnits: 1, steps: [200_001], covariateBandwidth: [12], sigmaRandomWalk: 1e-6 };
    const model = await createPointProcessModel(options);
    model.encode(tensor([[0], [30], [60], [90]]), tensor([[0], [1], [0], [0]]));
    expect(model.backend).toBe('simd');
    expect(summarize(model, model.decode(tensor([[2]]))).centerOfMass.data[0]).toBeCloseTo(30, -1);
    await expect(createPointProcessModel({ ...options, backend: 'onnx' })).rejects.toThrow('a limit of 1024 steps');
  });

  it('refuses a result that is too large to hold', async () => {
    const model = await createPointProcessModel({ steps: [300, 300] });
    expect(() => model.decode({ shape: [20_000, 1], data: new Int32Array(20_000) })).toThrow('past the limit');
  });

  it('takes the first of equal maxima', async () => {
    const model = await createPointProcessModel({ maxRange: [1, 2], steps: [2, 3] });
    const posterior = { shape: [2, 2, 3], data: [0, 0.3, 0.3, 0.3, 0, 0.1, 0, 0, 0, 0, 0.5, 0.5] };
    expect([...summarize(model, posterior).map.data]).toEqual([0, 1, 1, 1]);
  });

  it('refuses to go on smoothing once it has learnt more', async () => {
    const model = await createPointProcessModel(LINE);
    const posteriors = model.smooth([tensor([[1]]), tensor([[0]])]);
    posteriors.next();
    model.encode(tensor([[1]]), tensor([[1]]));
    expect(() => posteriors.next()).toThrow('encoded more rows while it was smoothing');
  });

  it('refuses work after it is disposed', async () => {
    const model = await createPointProcessModel(LINE);
    model.dispose();
    model.dispose();
    expect(() => model.decode(tensor([[1]]))).toThrow('the model has been disposed');
  });
});

it('takes logs by table as exactly as they are needed', () => {
  const values = new Float64Array(5000).map((_, index) => 0.87 ** index * 3);
  const logs = new Float64Array(values.length);
  writeLogs(values, 1e-300, logs);
  const gaps = logs.map((log, index) => Math.abs(log - Math.log(Math.max(1e-300, values[index]))));
  expect(Math.max(...gaps)).toBeLessThan(1e-12);
});
