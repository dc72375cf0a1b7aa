import { causeOf } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { quoteNode } from '../data/document.js';
import type { DataNode } from '../data/document.js';
import type { SchemaNode } from '../source/schema-node.js';
import { compilePattern } from './patterns.js';

export const TYPE_NAMES = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'];

type Rule = readonly [keywords: string, expected: string, test: (data: DataNode) => boolean];

const scalar =
  (test: (value: unknown) => boolean) =>
  (data: DataNode): boolean =>
    data.kind === 'scalar' && test(data.value);
const isText = scalar((value) => typeof value === 'string');
const isFlag = scalar((value) => typeof value === 'boolean');
const isNumber = scalar(Number.isFinite);

const RULES: readonly Rule[] = [
  ['$ref format pattern', 'a string', isText],
  ['uniqueItems', 'true or false', isFlag],
  ['minimum maximum', 'a number', isNumber],
  ['exclusiveMinimum exclusiveMaximum', 'a number', (data) => isNumber(data) || isFlag(data)],
  ['multipleOf', 'a number above 0', scalar((value) => Number.isFinite(value) && (value as number) > 0)],
  [
    'minLength maxLength minItems maxItems minContains maxContains minProperties maxProperties',
    'a whole number of 0 or more',
    scalar((value) => Number.isInteger(value) && (value as number) >= 0),
  ],
  ['enum', 'a list', (data) => data.kind === 'list'],
  ['required', 'a list of property names', (data) => data.kind === 'list' && data.items.every(isText)],
  ['allOf anyOf oneOf prefixItems', 'a list of schemas', (data) => data.kind === 'list' && data.items.length > 0],
  [
    'properties patternProperties dependencies dependentSchemas dependentRequired',
    'an object',
    (data) => data.kind === 'map',
  ],
  [
    'additionalProperties additionalItems unevaluatedProperties unevaluatedItems propertyNames not if then else',
    'a schema',
    (data) => data.kind === 'map' || isFlag(data),
  ],
];

const RULE_OF = new Map(RULES.flatMap((rule) => rule[0].split(' ').map((keyword) => [keyword, rule])));

function checkPattern(pattern: string, node: SchemaNode): void {
  try {
    compilePattern(pattern);
  } catch (cause) {
    throw node.error(`the pattern cannot be used: ${causeOf(cause)}`);
  }
}

export function checkTypeNames(type: SchemaNode): void {
  for (const name of type.data.kind === 'list' ? type.children : [type]) {
    if (TYPE_NAMES.includes(name.value as string) || name.value === 'file') continue;
    const hint = name.value === null ? 'write "null" in quotes' : hintForName(String(name.value), TYPE_NAMES);
    throw name.error(`${quoteNode(name.data)} is not a type`, hint);
  }
}

export function checkIsSchema(node: SchemaNode): void {
  if (node.data.kind !== 'map' && !isFlag(node.data))
    throw node.error(`expected a schema, found ${quoteNode(node.data)}`);
}

/** Refuses a keyword whose value makes no sense, at its place in the schema. */
export function checkKeyword(keyword: SchemaNode): void {
  const [, expected, test] = RULE_OF.get(keyword.key) ?? [];
  if (test?.(keyword.data) === false) throw keyword.error(`expected ${expected}, found ${quoteNode(keyword.data)}`);
  if (keyword.key === 'type') checkTypeNames(keyword);
  if (keyword.key === 'pattern') checkPattern(keyword.value as string, keyword);
  if (keyword.key === 'patternProperties') keyword.children.forEach((entry) => checkPattern(entry.key, entry));
}
