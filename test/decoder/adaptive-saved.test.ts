import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPointProcessModel, loadPointProcessModel } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { expectClose } from './close.js';
import { encodeNext, MARKS, simulate, SORTED } from './simulation.js';

const BOX = { estimator: 'Adaptive', binWidth: 0.1, minRange: [-20, 0], maxRange: [20, 30], steps: [9, 9] };
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

async function saved(options, rows = 1000) {
  const [model, next, folder] = [await createPointProcessModel(options), simulate(options), scratch()];
  encodeNext(next, rows, model);
  model.save(folder);
  return { model, next, folder };
}

it('leaves the first fit of a large grid to steps that can be interrupted', async () => {
  const model = await createPointProcessModel({ ...BOX, ...SORTED, steps: [300, 300] });
  expect([model.statistics().encodedRows, model.statistics().fit]).toEqual([0, undefined]);
});

describe('a saved Adaptive model', () => {
  it.for([
    ['sorted spikes', { ...BOX, ...SORTED }, 1000],
    [
      'marks on a cylinder, in Float64',
      { ...BOX, ...MARKS, markBandwidth: undefined, period: [0, 30], scalarType: 'Float64' },
      400,
    ],
    ['nothing encoded', { ...BOX, ...SORTED }, 0],
  ])('with %s decodes as it did, and goes on learning', async ([, options, rows]) => {
    const { model, next, folder } = await saved(options, rows);
    expect(readJson(join(folder, 'shohin.json'))).toMatchObject({ formatVersion: 2, estimator: 'Adaptive' });
    const loaded = await loadPointProcessModel(folder, { estimator: 'Adaptive' });
    for (const more of [0, 300]) {
      encodeNext(next, more, model, loaded);
      const { observations } = next(10);
      expect(loaded.decode(observations)).toEqual(model.decode(observations));
      expect(loaded.statistics()).toEqual(model.statistics());
    }
  });

  it.for([SORTED, { ...MARKS, markBandwidth: undefined }])(
    "opens as Bonsai's estimator, fitted to the same rows, unless it is asked for",
    async (spikes) => {
      const { next, folder } = await saved({ ...BOX, ...spikes }, 300);
      const warnings = [];
      const loaded = await loadPointProcessModel(folder, { onWarning: (message) => warnings.push(message) });
      expect([loaded.settings.estimator, warnings]).toEqual(['Bonsai', []]);
      const bonsai = await createPointProcessModel(loaded.settings);
      encodeNext(simulate({ ...BOX, ...spikes }), 300, bonsai);
      const { observations } = next(10);
      expectClose(loaded.decode(observations), bonsai.decode(observations), { relative: 1e-4 });
    },
  );

  it('is not made up from a folder that has none', async () => {
    const { folder } = await saved({ ...BOX, ...SORTED, estimator: 'Bonsai' }, 10);
    await expect(loadPointProcessModel(folder, { estimator: 'Adaptive' })).rejects.toThrow(
      'holds only the Bonsai estimator',
    );
  });

  it.for([
    [{ modes: 3 }, 'expected a tensor of shape [3, 3, 81]'],
    [{ power: 0 }, 'adaptive.power'],
    [{ units: 1e9 }, 'adaptive.units'],
  ])('whose notes say %o is refused', async ([changes, message]) => {
    const { folder } = await saved({ ...BOX, ...SORTED });
    const side = readJson(join(folder, 'shohin.json'));
    writeFileSync(join(folder, 'shohin.json'), JSON.stringify({ ...side, adaptive: { ...side.adaptive, ...changes } }));
    await expect(loadPointProcessModel(folder, { estimator: 'Adaptive' })).rejects.toThrow(message);
  });
});

describe('a model that commit 40bd7a0 saved', () => {
  const fixtures = join(projectRoot, 'test', 'decoder', 'fixtures', 'saved-by-40bd7a0');

  it.for(Object.entries(readJson(join(fixtures, 'expected.json'))))(
    '%s, gives what that commit gave, also once it is saved in format 2',
    async ([name, { settings, statistics, observations, lastPosterior }]) => {
      const [original, copy] = [join(fixtures, name), scratch()];
      (await loadPointProcessModel(original)).save(copy);
      expect([original, copy].map((folder) => readJson(join(folder, 'shohin.json')).formatVersion)).toEqual([1, 2]);
      for (const folder of [original, copy]) {
        const model = await loadPointProcessModel(folder);
        expect(JSON.parse(JSON.stringify(model.settings))).toMatchObject({ ...settings, estimator: 'Bonsai' });
        expect(model.statistics()).toEqual(statistics);
        const { data } = model.decode({ ...observations, data: observations.data.map((value) => value ?? NaN) });
        expectClose({ shape: [], data: data.slice(-63) }, { shape: [], data: lastPosterior }, { relative: 1e-3 });
      }
    },
  );
});
