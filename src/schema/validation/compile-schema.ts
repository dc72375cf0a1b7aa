import { createRequire } from 'node:module';
import type { Ajv2020 } from 'ajv/dist/2020.js';
import type { FormatsPlugin } from 'ajv-formats';
import { causeOf } from '../../support/errors.js';
import type { SchemaNode } from '../source/schema-node.js';
import { Bundle } from './bundle.js';
import { Calls } from './calls.js';
import type { Finding } from './findings.js';
import { EXACT_KEYWORDS, labFormats } from './keywords.js';
import { timedPattern } from './patterns.js';
import { unionKeywords } from './unions.js';

export type Check = (value: unknown) => Finding[];

function createAjv(calls: Calls, formats: boolean): Ajv2020 {
  const require = createRequire(import.meta.url);
  const library = require('ajv/dist/2020.js') as typeof import('ajv/dist/2020.js');
  const ajv = new library.Ajv2020({
    allErrors: true,
    verbose: true,
    ownProperties: true,
    strict: false,
    logger: false,
    // The bundle has checked each keyword, and can say where a bad one is.
    meta: false,
    validateSchema: false,
    validateFormats: formats,
    code: {
      optimize: false,
      regExp: Object.assign((pattern: string) => timedPattern(pattern), { code: 'timedPattern' }),
    },
  });
  for (const definition of [...EXACT_KEYWORDS, ...unionKeywords(library)]) {
    ajv.removeKeyword(definition.keyword).addKeyword(definition);
  }
  ajv.addKeyword({ ...calls.keyword(library), before: 'type' });
  if (formats) {
    const addFormats = require('ajv-formats') as FormatsPlugin;
    addFormats(ajv, { keywords: false });
    for (const [name, format] of Object.entries(labFormats(addFormats.get))) ajv.addFormat(name, format);
  }
  return ajv;
}

/** A function that finds all that is wrong with a plain value. */
export function compileSchema(schema: SchemaNode, { formats }: { formats: boolean }): Check {
  const unusable = (cause: unknown): Error =>
    schema.error(
      cause instanceof RangeError
        ? 'the references go round in a circle or nest too deeply'
        : `the schema cannot be used: ${causeOf(cause)}`,
    );
  const calls: Calls = new Calls(new Bundle(schema), (part) => ajv.compile(part));
  const ajv = createAjv(calls, formats);
  return (value) => {
    try {
      return calls.check(value);
    } catch (cause) {
      throw unusable(cause);
    }
  };
}
