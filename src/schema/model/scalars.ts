import type { SchemaNode } from '../source/schema-node.js';
import { typesOf } from './anatomy.js';
import type { EnumMember, EnumModel, JsonScalar, Naming, ScalarName, ScalarShape } from './model.js';
import { enumMemberNameOf, NamePool } from './names.js';

/** Of several types, Sgen takes the first of these. */
export const SCALAR_TYPES = ['number', 'integer', 'boolean', 'string'];

const PLAIN_NAMES: Readonly<Record<string, ScalarName>> = {
  number: 'Double',
  integer: 'Int32',
  boolean: 'Boolean',
  string: 'String',
};

const FORMATTED_NAMES: Readonly<Record<string, ScalarName>> = {
  'number float': 'Single',
  'number decimal': 'Decimal',
  'integer byte': 'Byte',
  'integer int64': 'Int64',
  'integer long': 'Int64',
  'string date': 'DateTimeOffset',
  'string date-time': 'DateTimeOffset',
  'string time': 'TimeSpan',
  'string duration': 'TimeSpan',
  'string time-span': 'TimeSpan',
  'string uri': 'Uri',
  'string uuid': 'Guid',
  'string guid': 'Guid',
};

/** The scalars under `enum` or `const`, if there is nothing else. */
export function literalsOf(schema: SchemaNode): JsonScalar[] | undefined {
  if (!schema.has('const') && !schema.has('enum')) return undefined;
  const listed = schema.has('const') ? [schema.child('const')!] : schema.childrenOf('enum');
  const values = listed.flatMap(({ data }) => (data.kind === 'scalar' ? [data.value] : []));
  return values.length > 0 && values.length === listed.length ? values.filter((value) => value !== null) : undefined;
}

function hasWideBound(schema: SchemaNode): boolean {
  const bounds = ['minimum', 'maximum'].map((keyword) => Number(schema.scalar(keyword) ?? 0));
  return bounds.some((bound) => bound < -(2 ** 31) || bound >= 2 ** 31);
}

function boundsOf(schema: SchemaNode): [number, number] {
  const first = (...keywords: string[]): number | undefined =>
    keywords.map((keyword) => schema.scalar(keyword)).find((bound) => typeof bound === 'number');
  return [
    first('const', 'minimum', 'exclusiveMinimum') ?? -Infinity,
    first('const', 'maximum', 'exclusiveMaximum') ?? Infinity,
  ];
}

export function scalarOf(schema: SchemaNode, type: string): ScalarShape {
  const format = schema.text('format');
  const isWide = type === 'integer' && !format && hasWideBound(schema);
  const name = isWide ? 'Int64' : (FORMATTED_NAMES[`${type} ${format}`] ?? PLAIN_NAMES[type]);
  return {
    kind: 'scalar',
    name,
    format,
    literals: literalsOf(schema),
    bounds: type === 'integer' ? boundsOf(schema) : undefined,
  };
}

/** An `enum` of numbers with fractions, or of booleans, is only a number or a boolean. */
export function givesEnum(schema: SchemaNode): boolean {
  const values = schema.childrenOf('enum').map(({ data }) => data);
  return (
    values.every(({ kind }) => kind === 'scalar') &&
    values.some((data) => data.kind === 'scalar' && data.value !== null) &&
    !typesOf(schema).some((type) => type === 'number' || type === 'boolean')
  );
}

export function enumOf(naming: Naming): EnumModel {
  const { schema } = naming;
  const listed = schema.childrenOf('enum').map(({ value }) => value as JsonScalar);
  const isText =
    !typesOf(schema).includes('integer') || !listed.every((json) => json === null || Number.isInteger(json));
  const given = schema.childrenOf(schema.has('x-enumNames') ? 'x-enumNames' : 'x-enum-names');
  const names = new NamePool();
  const members = listed.flatMap((json, index): EnumMember[] => {
    if (json === null) return [];
    const fromValue = enumMemberNameOf(isText ? String(json) : `_${json}`);
    const name = names.take(given[index] ? enumMemberNameOf(String(given[index].value)) : fromValue);
    const otherName = given[index] && !schema.has('x-enumNames') ? fromValue : undefined;
    return [{ name, otherName, number: isText ? index : Number(json), json }];
  });
  return { kind: 'enum', ...naming, members, isText, isFlags: schema.scalar('x-enumFlags') === true };
}
