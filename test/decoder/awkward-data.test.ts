import { summarize } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { BACKENDS, modelsOn } from './backends.js';
import { expectClose } from './close.js';
import { BOX, COMPRESSION, concatenate, encodeNext, LINE, MARKS, simulate, SORTED, tensor } from './simulation.js';

const FLOOR = 2 ** -23;
const mark = (...features) => ({ shape: [1, features.length, 1], data: features });
const ONE_CHANNEL = { ...MARKS, numChannels: 1 };

describe.for(BACKENDS)('awkward data, with $name', ({ runtime }) => {
  const create = (context, options) => modelsOn(runtime, context).create(options);

  it('skips and counts rows whose tracking was lost, with their spikes', async (context) => {
    const [model, clean] = [
      await create(context, { ...LINE, numUnits: 2 }),
      await create(context, { ...LINE, numUnits: 2 }),
    ];
    model.encode(
      tensor([[20], [NaN], [70], [Infinity]]),
      tensor([
        [1, 0],
        [3, 3],
        [0, 2],
        [1, 1],
      ]),
    );
    model.encode(
      tensor([[NaN]]),
      tensor([
        [1, 1],
        [1, 1],
        [0, 0],
      ]),
    );
    clean.encode(
      tensor([[20], [70]]),
      tensor([
        [1, 0],
        [0, 2],
      ]),
    );
    expect(model.statistics()).toMatchObject({ encodedRows: 2, skippedRows: 5, spikeCounts: [1, 2] });
    expect(model.decode(tensor([[0, 1]]))).toEqual(clean.decode(tensor([[0, 1]])));
  });

  it('skips and counts a mark that is partly NaN', async (context) => {
    const model = await create(context, { ...LINE, ...ONE_CHANNEL });
    model.encode(tensor([[20], [50], [70]]), concatenate([mark(5, 5), mark(NaN, 5), mark(NaN, NaN)]));
    const partial = model.decode(mark(5, NaN));
    model.reset();
    expect(partial).toEqual(model.decode(mark(NaN, NaN)));
    expect(model.statistics()).toMatchObject({ encodedRows: 3, skippedSpikes: 2, spikeCounts: [1] });
  });

  it.for([SORTED, MARKS])(
    'rules out places so far from all data that occupancy underflows',
    async (encoder, context) => {
      const options = { ...LINE, ...encoder, covariateBandwidth: [3] };
      const model = await create(context, { ...options, maxRange: [1000], steps: [101] });
      const next = simulate(options);
      encodeNext(next, 300, model);
      for (const ignoreNoSpikes of [false, true]) {
        const posterior = model.decode(next(7).observations, { ignoreNoSpikes });
        expect(posterior.data.every(Number.isFinite)).toBe(true);
        expect(new Set(posterior.data.filter((_, index) => index % 101 > 15))).toEqual(new Set([FLOOR]));
      }
    },
  );

  it("lets a spike, but not silence, rule out a place where its unit's density underflows", async (context) => {
    const options = { ...LINE, covariateBandwidth: [1], steps: [101], numUnits: 1, transitionsType: 'Uniform' };
    const model = await create(context, options);
    const places = Array.from({ length: 101 }, (_, place) => [place]);
    model.encode(tensor(places), tensor(places.map(([place]) => [Number(place === 2)])));
    expect(model.decode(tensor([[0]])).data[100]).toBeCloseTo(0.01, 3);
    expect(model.decode(tensor([[1]])).data[100]).toBe(FLOOR);
  });

  it('gives a posterior when the spikes of one row rule out every place', async (context) => {
    const model = await create(context, { ...LINE, covariateBandwidth: [0.5], numUnits: 2 });
    model.encode(
      tensor([[0], [100]]),
      tensor([
        [1, 0],
        [0, 1],
      ]),
    );
    expect(model.decode(tensor([[900, 900]])).data.reduce((sum, p) => sum + p)).toBeCloseTo(1, 4);
  });

  it('stays flat when no kernel reaches the grid', async (context) => {
    const model = await create(context, { ...LINE, numUnits: 1 });
    model.encode(tensor([[1e6]]), tensor([[1]]));
    expectClose(model.decode(tensor([[1]])), { shape: [1, 21], data: new Array(21).fill(1 / 21) }, { relative: 1e-5 });
  });

  it('takes a far mark for the nearest that it knows', async (context) => {
    const model = await create(context, { ...LINE, ...ONE_CHANNEL, transitionsType: 'Uniform' });
    model.encode(tensor([[0], [100]]), concatenate([mark(0, 0), mark(50, 50)]));
    expect(summarize(model, model.decode(mark(1e5, 1e5))).centerOfMass.data[0]).toBeGreaterThan(70);
    expect(model.decode(mark(-3e38, 3e38)).data.every(Number.isFinite)).toBe(true);
  });

  it('compresses coordinates far from 0 without losing the widths', async (context) => {
    const centres = [];
    for (const origin of [0, 100_000]) {
      const options = { ...LINE, ...SORTED, ...COMPRESSION, minRange: [origin], maxRange: [origin + 100] };
      const model = await create(context, options);
      const next = simulate(options);
      encodeNext(next, 300, model);
      const { shape, data } = summarize(model, model.decode(next(7).observations)).centerOfMass;
      centres.push({ shape, data: data.map((centre) => centre - origin) });
    }
    expectClose(centres[1], centres[0], { absolute: 1 });
  });

  it('keeps the estimate out of places never visited, when asked to', async (context) => {
    const estimates = [];
    for (const maskUnvisited of [false, true]) {
      const model = await create(context, { ...LINE, numUnits: 1, maskUnvisited });
      model.encode(tensor([[40], [45], [50], [55], [60]]), tensor([[0], [0], [0], [0], [3]]));
      estimates.push(summarize(model, model.decode(tensor([[4]]))).map.data[0]);
    }
    expect(estimates).toEqual([100, 65]);
  });

  it('has a grid of one point', async (context) => {
    const model = await create(context, { steps: [1], transitionsType: 'ReciprocalGaussian' });
    model.encode(tensor([[0]]), tensor([[1]]));
    expect([...model.decode(tensor([[1]])).data]).toEqual([1]);
  });

  it('does not share memory with a posterior that it gave', async (context) => {
    const [model, twin] = [await create(context, { ...BOX, ...SORTED }), await create(context, { ...BOX, ...SORTED })];
    const next = simulate({ ...BOX, ...SORTED });
    encodeNext(next, 100, model, twin);
    const { observations } = next(1);
    model.decode(observations).data.fill(NaN);
    const first = twin.decode(observations);
    const kept = first.data.slice();
    expect(model.decode(observations)).toEqual(twin.decode(observations));
    expect(first.data).toEqual(kept);
  });
});
