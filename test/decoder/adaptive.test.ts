import { loadWorkflow } from 'shohin';
import { createPointProcessModel, holdsTruth, regionOf, summarize } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { forage, runLaps } from '../../scripts/simulation/animal.mjs';
import { placeCells, spikeCounts } from '../../scripts/simulation/cells.mjs';
import { createRandom } from '../../scripts/simulation/random.mjs';
import { scratch } from '../support/scratch.js';
import { node, op, output, workflow } from '../support/workflows.js';
import { expectClose } from './close.js';
import { tensor } from './simulation.js';

const [SIZE, RATE] = [100, 20];
const shortWay = (gap, period) => (period ? gap - period * Math.round(gap / period) : gap);

/** A path, and the counts of place cells along it: so many seconds to encode, and then a minute and a half to decode. */
function session({ axes = 2, units = 30, seconds = 200, fieldWidth = 12, alter = (path) => path } = {}) {
  const random = createRandom(7);
  const cells = placeCells(random, { count: units, axes, size: SIZE, fieldWidth, peakRate: 12, backgroundRate: 0.2 });
  const path = alter(forage(random, { axes, size: SIZE, speed: 20, rate: RATE, seconds: seconds + 90 }));
  return { path, counts: spikeCounts(random, cells, path, RATE), split: seconds * RATE, random };
}

async function encoded({ path, counts, split }, options = {}) {
  const warnings = [];
  const model = await createPointProcessModel({
    estimator: 'Adaptive',
    covariateDimensions: path[0].length,
    numUnits: counts[0].length,
    binWidth: 1 / RATE,
    onWarning: (message) => warnings.push(message),
    ...options,
  });
  model.encode(tensor(path.slice(0, split)), tensor(counts.slice(0, split)));
  return { model, warnings };
}

/** The median error, and the share of the rows whose region holds the truth. */
function scored(model, posterior, truth) {
  const { data } = summarize(model, posterior).estimate;
  const { size, shape, periods } = model.grid;
  const errorOf = (place, row) =>
    Math.hypot(...place.map((x, axis) => shortWay(x - data[row * shape.length + axis], periods?.[axis])));
  const held = truth.filter((place, row) =>
    holdsTruth(model.grid, posterior.data.subarray(row * size, (row + 1) * size), place),
  );
  return { error: Float64Array.from(truth, errorOf).sort()[truth.length >> 1], held: held.length / truth.length };
}

async function decoded(data, options) {
  const { model, warnings } = await encoded(data, options);
  const posterior = model.decode(tensor(data.counts.slice(data.split)));
  return { ...scored(model, posterior, data.path.slice(data.split)), warnings, fit: model.statistics().fit };
}

/** With the settings that decode.bonsai would choose for an animal on the move. */
function decodedByBonsai(data) {
  const each = (value) => data.path[0].map(() => value);
  return decoded(data, {
    estimator: 'Bonsai',
    steps: each(data.path[0].length > 2 ? 16 : 40),
    covariateBandwidth: each(4 * Math.max(1, data.path[0].length - 1)),
    sigmaRandomWalk: 9,
  });
}

describe('the Adaptive estimator', () => {
  it.for([
    { axes: 1, units: 12 },
    { axes: 2, units: 30 },
    { axes: 3, units: 50, fieldWidth: 20, steps: [12, 12, 12] },
  ])('beats Bonsai on $axes axes, and its region holds the animal', async ({ steps, ...world }) => {
    const data = session(world);
    const { error, held, warnings, fit } = await decoded(data, { steps });
    expect(error).toBeLessThan(0.95 * (await decodedByBonsai(data)).error);
    expect(held).toBeGreaterThan(0.88);
    expect([warnings, fit]).toMatchObject([[], { modes: 5, isCalibrated: true }]);
  });

  it('tells the two ways along a track apart, when cells fire in only one', async () => {
    const random = createRandom(2);
    const cells = placeCells(random, {
      count: 16,
      axes: 1,
      size: SIZE,
      fieldWidth: 6,
      peakRate: 15,
      backgroundRate: 0.2,
    });
    const path = runLaps({ size: SIZE, lapSeconds: 10, rate: RATE, seconds: 240 });
    // On the way back each cell has the next one's field.
    const counts = path.map((place, row) =>
      cells.map((_, unit) => random.poisson(cells[(unit + Number(row % 200 >= 100)) % 16](place) / RATE)),
    );
    const data = { path, counts, split: 150 * RATE };
    expect((await decoded(data)).error).toBeLessThan(0.5 * (await decodedByBonsai(data)).error);
  });

  it('follows a heading across the seam of its circle', async () => {
    const random = createRandom(4);
    const path = forage(random, { axes: 1, size: 1e5, speed: 60, rate: RATE, seconds: 300 }).map(([turned]) => [
      turned % 360,
    ]);
    const counts = path.map(([angle]) =>
      Array.from({ length: 12 }, (_, unit) =>
        random.poisson(Math.exp(-0.5 * (shortWay(angle - 30 * unit, 360) / 25) ** 2)),
      ),
    );
    const { model } = await encoded({ path, counts, split: 4000 }, { period: [360] });
    const posterior = model.decode(tensor(counts.slice(4000)));
    expect(scored(model, posterior, path.slice(4000)).error).toBeLessThan(7);
    const atSeam = path.slice(4000).findIndex(([angle]) => angle < 2);
    const { low, high } = regionOf(model.grid, posterior.data.subarray(64 * atSeam, 64 * (atSeam + 1)));
    expect([low[0] > 270, high[0] < 90]).toEqual([true, true]);
  });

  it('sorts marks well enough to decode nearly as from sorted spikes', async () => {
    const data = session({ axes: 1, units: 16 });
    const marks = data.counts.flatMap((row) => {
      const own = new Array(16).fill(NaN);
      row.forEach((count, unit) => {
        if (count > 0)
          [own[unit % 8], own[8 + (unit % 8)]] = [data.random.normal(50 * (unit >> 3), 8), data.random.normal(0, 1000)];
      });
      return own;
    });
    const rows = (from, to) => ({ shape: [to - from, 2, 8], data: marks.slice(16 * from, 16 * to) });
    const options = {
      estimator: 'Adaptive',
      binWidth: 1 / RATE,
      encoderType: 'ClusterlessMarks',
      numChannels: 8,
      markDimensions: 2,
    };
    const model = await createPointProcessModel(options);
    model.encode(tensor(data.path.slice(0, data.split)), rows(0, data.split));
    const { error } = scored(model, model.decode(rows(data.split, data.path.length)), data.path.slice(data.split));
    expect(error).toBeLessThan(1.25 * (await decoded(data)).error);
  });

  it('is causal, whatever the batches; the smoother is not, and does better', async () => {
    const data = session({ axes: 1, units: 12 });
    const { model } = await encoded(data);
    const [rows, truth] = [data.counts.slice(data.split), data.path.slice(data.split)];
    const whole = model.decode(tensor(rows));
    model.reset();
    const oneByOne = rows.slice(0, 50).flatMap((row) => [...model.decode(tensor([row])).data]);
    expectClose(
      { shape: [], data: oneByOne },
      { shape: [], data: whole.data.subarray(0, 50 * 64) },
      { relative: 1e-4 },
    );
    const [smoothed] = model.smooth([tensor(rows)]);
    expect(scored(model, smoothed, truth).error).toBeLessThan(0.8 * scored(model, whole, truth).error);
  });

  it('learns while it decodes', async () => {
    const { path, counts } = session({ axes: 1, units: 12, seconds: 60 });
    const { model } = await encoded({ path, counts, split: 1 });
    const errors = [];
    for (let from = 1; from + 100 <= path.length; from += 100) {
      const [places, rows] = [path.slice(from, from + 100), tensor(counts.slice(from, from + 100))];
      errors.push(scored(model, model.decode(rows), places).error);
      model.encode(tensor(places), rows);
    }
    expect(Math.max(...errors.slice(-5))).toBeLessThan(8);
    expect(model.statistics().fit).toMatchObject({ modes: 5, isCalibrated: true });
  });

  it.for([
    [{ binWidth: undefined }, 'needs binWidth'],
    [{ decoderType: 'HybridStateSpaceClassifier' }, 'cannot be the classifier'],
  ])('refuses %o', async ([options, message]) => {
    await expect(createPointProcessModel({ estimator: 'Adaptive', binWidth: 0.1, ...options })).rejects.toThrow(
      message,
    );
  });
});

describe('with little data, Adaptive is not much worse than Bonsai, and says what it left out', () => {
  const still = (until) => (path) => path.map((place, row) => (row < until ? path[until] : place));
  const silenced = (data) => ({
    ...data,
    counts: data.counts.map((row, at) => (at < data.split ? row : row.map((count, unit) => (unit < 3 ? 0 : count)))),
  });

  it.for([
    ['a minute', () => session({ seconds: 60 }), ['the 95% region is not calibrated']],
    ['15 s', () => session({ axes: 1, seconds: 15 }), ['1 of 5 modes of movement is learnt', 'not calibrated']],
    ['five units', () => session({ units: 5, fieldWidth: 20 }), []],
    ['an animal that sits still until the last half minute', () => session({ alter: still(170 * RATE) }), undefined],
    ['an animal that never moves', () => session({ alter: still(290 * RATE) }), ['hardly moves']],
    ['units that fall silent', () => silenced(session({ axes: 1, units: 12 })), []],
  ])('%s', async ([, make, notes]) => {
    const data = make();
    const { error, warnings, fit } = await decoded(data);
    expect(error).toBeLessThan(1.15 * (await decodedByBonsai(data)).error + 1.5);
    expect(fit.notes).toEqual(warnings);
    if (notes) expect(warnings).toEqual(notes.map((note) => expect.stringContaining(note)));
  });
});

describe('Adaptive in a workflow', () => {
  const NAMESPACES = {
    pp: 'Bonsai.ML.PointProcessDecoder;assembly=Bonsai.ML.PointProcessDecoder',
    ts: 'TorchSharp;assembly=TorchSharp',
  };
  const tensors = (Name) => node('rx:PublishSubject<ts:torch+Tensor>', { Name });

  async function estimatesOf(maker, taught, rows) {
    const nodes = [maker, tensors('Places'), tensors('Taught'), op('rx:Zip'), op('pp:Encode')];
    const chain = [tensors('Spikes'), op('pp:Decode'), op('pp:GetDecoderData'), output];
    const edges = [
      [1, 3],
      [2, 3, 2],
      [3, 4],
      [5, 6],
      [6, 7],
      [7, 8],
    ];
    const run = (await loadWorkflow(workflow([...nodes, ...chain], edges, NAMESPACES))).createRun({
      virtualTime: true,
    });
    const estimates = [];
    run.output.subscribe(({ Estimate }) => estimates.push(Estimate));
    run.start();
    taught.forEach((value, index) => run.subject(['Places', 'Taught'][index]).next(value));
    run.subject('Spikes').next(rows);
    await run.stop();
    return estimates;
  }

  it("gives the library's estimates, made or loaded; a loaded model is Bonsai's unless asked", async () => {
    const { path, counts, split } = session({ seconds: 100 });
    const { model } = await encoded({ path, counts, split });
    const rows = tensor(counts.slice(split, split + 20));
    const { estimate } = summarize(model, model.decode(rows));
    const Path = scratch();
    model.save(Path);

    const range =
      '<MinRange><double>0</double><double>0</double></MinRange><MaxRange><double>100</double><double>100</double></MaxRange>';
    const settings = { Estimator: 'Adaptive', CovariateDimensions: 2, NumUnits: 30, BinWidth: 1 / RATE };
    const create = op('pp:CreatePointProcessModel', settings).replace('</Combinator>', `${range}</Combinator>`);
    expect(await estimatesOf(create, [tensor(path.slice(0, split)), tensor(counts.slice(0, split))], rows)).toEqual([
      estimate,
    ]);
    expect(await estimatesOf(op('pp:LoadPointProcessModel', { Path, Estimator: 'Adaptive' }), [], rows)).toEqual([
      estimate,
    ]);
    const [asBonsai] = await estimatesOf(op('pp:LoadPointProcessModel', { Path }), [], rows);
    expect(model.grid.axes[0].map(Math.fround)).toContain(asBonsai.data[0]);
  });
});
