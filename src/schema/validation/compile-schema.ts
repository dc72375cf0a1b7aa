import { createRequire } from 'node:module';
import type { Ajv2020, ValidateFunction } from 'ajv/dist/2020.js';
import type { FormatsPlugin } from 'ajv-formats';
import { causeOf } from '../../support/errors.js';
import type { SchemaNode } from '../source/schema-node.js';
import { Bundle, referenceTo } from './bundle.js';
import { findingsOf } from './findings.js';
import type { Finding } from './findings.js';
import { compilePattern, EXACT_KEYWORDS, labFormats } from './keywords.js';

export type Check = (value: unknown) => Finding[];

function createAjv(formats: boolean): Ajv2020 {
  const require = createRequire(import.meta.url);
  const { Ajv2020: Ajv } = require('ajv/dist/2020.js') as typeof import('ajv/dist/2020.js');
  const ajv = new Ajv({
    allErrors: true,
    verbose: true,
    ownProperties: true,
    strict: false,
    logger: false,
    // The bundle has checked each keyword, and can say where a bad one is.
    meta: false,
    validateSchema: false,
    validateFormats: formats,
    // Inlined, a small target adds its errors to the list, where a call would copy the whole list.
    inlineRefs: 8,
    code: {
      optimize: false,
      regExp: Object.assign((pattern: string) => compilePattern(pattern), { code: 'compilePattern' }),
    },
  });
  for (const definition of EXACT_KEYWORDS) ajv.removeKeyword(definition.keyword).addKeyword(definition);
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
        ? 'the references go round in a circle or nest too deeply, or a oneOf has over 500 branches'
        : `the schema cannot be used: ${causeOf(cause)}`,
    );
  const bundle = new Bundle(schema);
  let validate: ValidateFunction;
  try {
    const ajv = createAjv(formats);
    bundle.schemas.forEach((part, index) => ajv.addSchema(part, referenceTo(index)));
    // Ajv compiles a target in the middle of what refers to it. Starting from the last keeps the stack shallow.
    for (let index = bundle.schemas.length - 1; index > 0; index--) ajv.getSchema(referenceTo(index));
    validate = ajv.getSchema(referenceTo(0))!;
  } catch (cause) {
    throw unusable(cause);
  }
  return (value) => {
    try {
      if (validate(value)) return [];
    } catch (cause) {
      throw unusable(cause);
    }
    return findingsOf(validate.errors!, bundle);
  };
}
