import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createValidator, infer, inferFromFiles } from '../../src/schema/index.js';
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
      const validator = await createValidator(infer(samples));
      for (const sample of samples) expect(validator.validate(sample)).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(fc.array(fc.jsonValue({ maxDepth: 3 }), { minLength: 1, maxLength: 4 }), passes), {
      seed: 6,
      numRuns: 60,
    });
  });
});
