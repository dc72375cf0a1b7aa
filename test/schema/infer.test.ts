import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromType, infer, inferFromFiles, validate } from '../../src/schema/index.js';
import { scratch } from '../support/scratch.js';

describe('infer', () => {
  it('merges samples, and requires the keys that all have', () => {
    const samples = [
      { subject: 'm1', at: '2021-03-04T05:06:07Z', gain: 1, trials: [{ id: 1 }, { id: 2, late: true }] },
      { subject: null, at: '2021-03-05T05:06:07+01:00', gain: 1.5, trials: [], count: 2 ** 40 },
    ];
    expect(infer(samples, { title: 'Session' })).toEqual({
      $schema: 'http://json-schema.org/draft-07/schema#',
      title: 'Session',
      type: 'object',
      properties: {
        subject: { type: ['string', 'null'] },
        at: { type: 'string', format: 'date-time' },
        gain: { type: 'number' },
        trials: { type: 'array', items: { $ref: '#/definitions/Trial' } },
        count: { type: 'integer', format: 'int64' },
      },
      required: ['subject', 'at', 'gain', 'trials'],
      definitions: {
        Trial: { type: 'object', properties: { id: { type: 'integer' }, late: { type: 'boolean' } }, required: ['id'] },
      },
    });
  });

  it('takes 2.0 in a file for a number, and a day that does not exist for a string', () => {
    const file = join(scratch({ 'a.yml': 'gain: 2.0\nday: 2021-02-30' }), 'a.yml');
    expect(inferFromFiles([file]).properties).toEqual({ gain: { type: 'number' }, day: { type: 'string' } });
  });

  it('gives a schema that every sample passes', async () => {
    const passes = async (samples) => {
      const schema = infer(samples);
      for (const sample of samples) expect(await validate(schema, sample)).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(fc.array(fc.jsonValue({ maxDepth: 3 }), { minLength: 1, maxLength: 4 }), passes), {
      seed: 6,
      numRuns: 60,
    });
  });
});

describe('fromType', { timeout: 60_000 }, () => {
  const source = `import type { Side } from './side.js';
    export const cache = new Map<string, number>();
    /** One rig. */
    export interface Rig {
      /**
       * How many trials.
       * @minimum 1
       * @default 10
       * @asType integer
       */
      trials: number;
      side?: Side | null;
    }`;

  it('follows imports and reads annotations', async () => {
    const folder = scratch({ '[rig]/rig.ts': source, '[rig]/side.ts': "export type Side = 'left' | 'right';" });
    const schema = await fromType(join(folder, '[rig]/rig.ts'), 'Rig');
    expect(schema).toMatchObject({ title: 'Rig', description: 'One rig.', required: ['trials'] });
    expect(schema.properties.trials).toEqual({
      type: 'integer',
      description: 'How many trials.',
      minimum: 1,
      default: 10,
    });
    expect(await validate(schema, { trials: 1, side: null })).toEqual([]);
    expect(await validate(schema, { trials: 1, side: 'up' })).toHaveLength(1);
  });

  it('names a type that is not there, and the line of an error', async () => {
    const folder = scratch({
      'a.ts': 'export interface Rig { n: number }',
      'b.ts': '\nexport interface Rig { n: Absent }',
    });
    await expect(fromType(join(folder, 'a.ts'), 'Rigg')).rejects.toMatchObject({ hint: 'did you mean Rig?' });
    await expect(fromType(join(folder, 'b.ts'), 'Rig')).rejects.toMatchObject({ line: 2, code: 'bad-type' });
  });
});
