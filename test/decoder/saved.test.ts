import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createPointProcessModel, loadPointProcessModel } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { parseTensorFile } from '../../src/decoder/saved/tensor-file.js';
import { isWindows, projectRoot } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { CASES_FOLDER } from './cases.js';
import { expectClose } from './close.js';
import { BOX, CLASSIFIER, COMPRESSION, encodeNext, LINE, MARKS, simulate, SORTED, tensor } from './simulation.js';

const KERNELS = 'encoder/unitEstimation1/kernels.bin';

async function savedModel(options = { ...LINE, ...SORTED }, rows = 100) {
  const model = await createPointProcessModel(options);
  const next = simulate(options);
  encodeNext(next, rows, model);
  const parent = scratch();
  const folder = join(parent, 'model');
  model.save(folder);
  return { model, next, parent, folder };
}

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
const editJson = (changes) => (file) => writeFileSync(file, JSON.stringify({ ...readJson(file), ...changes }));
const editBytes = (edit) => (file) => writeFileSync(file, edit(readFileSync(file)));

describe('a saved model', () => {
  const own = {
    mixStates: true,
    maskUnvisited: true,
    unitNames: [...'abcdé'],
    covariateNames: ['x', 'y'],
    binWidth: 0.02,
  };
  it.for([
    ['sorted spikes', { ...LINE, ...SORTED }, 700],
    ['compressed marks in Float64', { ...BOX, ...MARKS, ...COMPRESSION, scalarType: 'Float64' }, 200],
    ['a limit', { ...LINE, ...SORTED, kernelLimit: 30, distanceThreshold: -Infinity, ignoreNoSpikes: true }, 200],
    ['all that upstream has no field for', { ...BOX, ...SORTED, ...COMPRESSION, ...CLASSIFIER, ...own }, 25],
    ['marks with nothing encoded', { ...LINE, ...MARKS }, 0],
  ])('with %s comes back the same, and goes on encoding', async ([, options, rows]) => {
    const { model, next, folder } = await savedModel(options, rows);
    const loaded = await loadPointProcessModel(folder);
    expect(loaded.settings).toEqual(model.settings);
    for (const more of [0, 50]) {
      encodeNext(next, more, model, loaded);
      const { observations } = next(10);
      expect(loaded.statistics()).toEqual(model.statistics());
      expect(loaded.decode(observations)).toEqual(model.decode(observations));
    }
  });

  it.for(['sorted-compression', 'clusterless-density'])(
    "of upstream's, %s, is written back as it was",
    async (name) => {
      const original = join(CASES_FOLDER, 'saved', name);
      const copy = join(scratch(), 'copy');
      (await loadPointProcessModel(original)).save(copy);
      expect(readJson(join(copy, 'configuration.json'))).toEqual(readJson(join(original, 'configuration.json')));
      for (const file of readdirSync(original, { recursive: true }).filter((path) => path.endsWith('.bin'))) {
        const [ours, theirs] = [copy, original].map((folder) => readFileSync(join(folder, file)));
        if (/kernels|spikeCounts|samples/.test(file)) expect(ours, file).toEqual(theirs);
        else if (file.endsWith('rates.bin'))
          expect([...parseTensorFile(ours).data].map((log) => log.toFixed(4))).toEqual(
            [...parseTensorFile(theirs).data].map((log) => log.toFixed(4)),
          );
        else expectClose(parseTensorFile(ours), parseTensorFile(theirs), { absolute: 2e-5, relative: 1e-4 }, file);
      }
      expect(existsSync(join(copy, 'encoder', 'channelEstimation1'))).toBe(name.startsWith('clusterless'));
    },
  );

  it('in format 1 still opens', async () => {
    const model = await loadPointProcessModel(join(projectRoot, 'test', 'decoder', 'fixtures', 'format-1'));
    expect(model.settings).toMatchObject({
      mixStates: true,
      maskUnvisited: true,
      unitNames: ['a', 'b'],
      binWidth: 0.02,
    });
    expect(model.statistics()).toMatchObject({ encodedRows: 3, spikeCounts: [3, 1] });
    expect(model.decode(tensor([[1, 0]])).data[20]).toBe(2 ** -23);
  });

  it("of upstream's can be masked by where its kernels are", async () => {
    const { model, folder } = await savedModel({ ...LINE, ...SORTED }, 5);
    rmSync(join(folder, 'shohin.json'));
    const masked = await loadPointProcessModel(folder, { maskUnvisited: true });
    const silence = tensor([[0, 0, 0, 0, 0]]);
    expect(masked.decode(silence).data[0]).toBe(2 ** -23);
    expect(model.decode(silence).data[0]).toBeGreaterThan(0.01);
  });

  it('reads the same with its configuration in UTF-16', async () => {
    const { model, folder } = await savedModel();
    editBytes((bytes) => Buffer.from(`\uFEFF${bytes}`, 'utf16le'))(join(folder, 'configuration.json'));
    expect((await loadPointProcessModel(folder)).settings).toEqual(model.settings);
  });
});

describe('loading', () => {
  it.for([
    [KERNELS, editBytes((bytes) => bytes.subarray(0, -3)), 'the file is cut short: a tensor of shape'],
    [KERNELS, editBytes(() => ''), 'cut short in its header'],
    [KERNELS, editBytes(() => 'version https://git-lfs'), 'does not hold a tensor'],
    [KERNELS, editBytes(() => Buffer.from('0602ffffffff7f01', 'hex')), 'the file is cut short'],
    [KERNELS, editBytes((bytes) => bytes.fill(7, 20, 21)), 'the file has changed since it was saved'],
    [KERNELS, rmSync, 'the file is missing'],
    ['configuration.json', editBytes((bytes) => bytes.subarray(0, 90)), 'cut short or is not JSON'],
    ['configuration.json', editJson({ StepsStateSpace: null }), 'StepsStateSpace is missing'],
    ['configuration.json', editJson({ EncoderType: 7 }), 'EncoderType is 7, and not one of 0, 1'],
    ['configuration.json', editJson({ CovariateBandwidth: [-1] }), 'covariateBandwidth must be'],
    ['configuration.json', editJson({ StepsStateSpace: [1e9] }), 'past the limit of 10,000,000'],
    ['shohin.json', editJson({ formatVersion: 3, visited: 'new' }), 'saved in format 3, and this shohin reads up to 2'],
    ['shohin.json', editJson({ visited: [3] }), 'visited covers 3 points, and the grid has 21'],
    ['shohin.json', editJson({ mixStates: 'yes' }), 'mixStates must be true or false'],
  ])('names a damaged %s (%#)', async ([name, damage, message]) => {
    const { folder } = await savedModel();
    damage(join(folder, name));
    const fault = { name: 'ShohinError', file: join(folder, name), message: expect.stringContaining(message) };
    await expect(loadPointProcessModel(folder)).rejects.toMatchObject(fault);
  });

  it.for([
    [editBytes((bytes) => bytes.fill(255, 5, 13)), 'kernel 0 has a mean that is not finite, or a weight'],
    [editBytes(() => Buffer.from('060100', 'hex')), '0 kernels cannot come of'],
    [editBytes(() => Buffer.from('060201010000803f', 'hex')), 'of shape [K, 2, 3], but found [1, 1]'],
  ])("finds damage in upstream's models too, which have no checksums (%#)", async ([damage, message]) => {
    const folder = scratch();
    cpSync(join(CASES_FOLDER, 'saved', 'sorted-compression'), folder, { recursive: true });
    damage(join(folder, KERNELS));
    await expect(loadPointProcessModel(folder)).rejects.toThrow(message);
  });

  it('says when there is no model', async () => {
    await expect(loadPointProcessModel(join(scratch(), 'none'))).rejects.toThrow('there is no such folder');
    await expect(loadPointProcessModel(scratch())).rejects.toThrow('it has no configuration.json');
  });
});

describe('saving', () => {
  it('replaces a saved model, keeping what else was in its folder', async () => {
    const { model, next, parent, folder } = await savedModel();
    writeFileSync(join(folder, 'notes.txt'), 'rat 7');
    encodeNext(next, 10, model);
    expect(() => model.save(folder, { overwrite: false })).toThrow('a model is already saved there');
    model.save(folder);
    expect((await loadPointProcessModel(folder)).statistics().encodedRows).toBe(110);
    expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe('rat 7');
    expect(readdirSync(parent)).toEqual(['model']);
  });

  it('refuses a path that holds anything else', async () => {
    const { model } = await savedModel();
    const folder = scratch({ 'configuration.json': '{}', 'thesis.tex': 'years of work' });
    expect(() => model.save(folder)).toThrow('holds something other than a saved model');
    expect(() => model.save(join(folder, 'thesis.tex'))).toThrow('a file has that name');
    expect(() => model.save(join(folder, 'thesis.tex', 'model'))).toThrow('a part of the path is not a folder');
    expect(readdirSync(folder)).toEqual(['configuration.json', 'thesis.tex']);
    expect(statSync(join(folder, 'thesis.tex')).size).toBe(13);
  });

  it.for([
    ['fsyncSync', 3, 100],
    ['renameSync', 1, 100],
    ['renameSync', 2, 100],
    ['rmSync', 1, 101],
  ])('leaves a whole model when the process dies at %s number %i', async ([call, fatal, rows]) => {
    const { model, parent, folder } = await savedModel();
    const script = `
      import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      import { loadPointProcessModel } from '${pathToFileURL(join(projectRoot, 'dist', 'decoder.js'))}';
      const real = fs.${call};
      let calls = 0;
      fs.${call} = (...args) => (++calls === ${fatal} ? process.kill(process.pid, 'SIGKILL') : real(...args));
      syncBuiltinESMExports();
      const model = await loadPointProcessModel('model');
      model.encode({ shape: [1, 1], data: [5] }, { shape: [1, 5], data: [1, 1, 1, 1, 1] });
      model.save('model');`;
    const ending = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: parent,
      encoding: 'utf8',
    });
    expect(ending).toMatchObject(isWindows ? { status: 1, stderr: '' } : { signal: 'SIGKILL' });
    expect((await loadPointProcessModel(folder)).statistics().encodedRows).toBe(rows);
    model.save(folder);
    expect(existsSync(`${folder}.shohin-previous`)).toBe(false);
  });
});
