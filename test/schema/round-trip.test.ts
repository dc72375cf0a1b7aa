import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { CORE_SCHEMA, dump } from 'js-yaml';
import { expect, it } from 'vitest';
import { createValidator } from '../../src/schema/index.js';
import { deriveModel } from '../../src/schema/model/derive-model.js';
import { DerivedTypes } from '../../src/schema/objects/derived-types.js';
import { deserializerOf } from '../../src/schema/objects/deserialize.js';
import { warningOf } from '../../src/schema/objects/losses.js';
import { writeJson } from '../../src/schema/objects/write-json.js';
import { writeYaml } from '../../src/schema/objects/write-yaml.js';
import { loadSchema } from '../../src/schema/source/load-schema.js';
import { ShohinError } from '../../src/support/errors.js';
import { schemasWithDocuments } from './generated-documents.js';

const ROUTES = [['json'], ['yaml'], ['json', 'yaml'], ['yaml', 'json']];

/** Reads the document in the route's first format, writes and reads it in the others, and ends in JSON. */
function travel(type, document, [first, ...others]) {
  const said = [];
  const warn = (message) => void said.push(message);
  const onLoss = warningOf(warn);
  const read = (format, text) => deserializerOf(type, format, { strict: false })(text, warn);
  try {
    let value = read(first, first === 'json' ? JSON.stringify(document) : dump(document, { schema: CORE_SCHEMA }));
    for (const format of others) {
      value = read(format, format === 'json' ? writeJson(type, value, { onLoss }) : writeYaml(type, value, onLoss));
    }
    return { said, result: JSON.parse(writeJson(type, value, { onLoss })) };
  } catch (error) {
    if (!(error instanceof ShohinError)) throw error;
    return { said: [...said, error.message] };
  }
}

async function rootOf(schema) {
  const types = new DerivedTypes(deriveModel(await loadSchema(schema), 'operators'), 'Lab');
  return types.typeNamed('Rig');
}

it('gives back every document unchanged, and says nothing, where Sgen loses nothing', async () => {
  const survives = async ({ schema, documents }) => {
    const [type, validator] = [await rootOf(schema), await createValidator(schema)];
    for (const document of documents) {
      expect(validator.validate(document)).toEqual([]);
      for (const route of ROUTES)
        expect(travel(type, document, route), route.join()).toEqual({ said: [], result: document });
    }
  };
  await fc.assert(fc.asyncProperty(schemasWithDocuments({ lossy: false }), survives), { seed: 13, numRuns: 150 });
});

it('names the key of every value that does not come back', async () => {
  let changed = 0;
  const isTold = async ({ schema, documents }) => {
    const type = await rootOf(schema);
    for (const document of documents) {
      for (const route of ROUTES) {
        const { said, result } = travel(type, document, route);
        if (!result) expect(said.at(-1)).toMatch(/#\/./);
        for (const key of result ? Object.keys(document) : []) {
          if (isDeepStrictEqual(result[key], document[key])) continue;
          changed++;
          expect(said.join('\n'), `${route}: ${JSON.stringify(result)}`).toContain(`#/${key}`);
        }
      }
    }
  };
  await fc.assert(fc.asyncProperty(schemasWithDocuments({ lossy: true }), isTold), { seed: 13, numRuns: 150 });
  expect(changed).toBeGreaterThan(100);
});
