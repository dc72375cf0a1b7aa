import type { ErrorObject } from 'ajv';
import { nearestName } from '../../support/nearest.js';
import { quote } from '../data/document.js';

/** NJsonSchema's `ValidationErrorKind`, and `DuplicateKey`. */
export type ValidationErrorKind =
  | `${'String' | 'Number' | 'Integer' | 'Boolean' | 'Object' | 'Array' | 'Null'}Expected`
  | `${'DateTime' | 'Date' | 'Time' | 'TimeSpan' | 'Uri' | 'IpV4' | 'IpV6' | 'Guid' | 'Uuid'}Expected`
  | `${'Email' | 'Hostname' | 'Base64'}Expected`
  | `StringToo${'Short' | 'Long'}`
  | `NumberToo${'Small' | 'Big'}`
  | `Too${'Many' | 'Few'}${'Items' | 'Properties'}`
  | `Not${'AnyOf' | 'OneOf' | 'InEnumeration'}`
  | 'PropertyRequired'
  | 'PatternMismatch'
  | 'IntegerTooBig'
  | 'ItemsNotUnique'
  | 'ExcludedSchemaValidates'
  | 'NumberNotMultipleOf'
  | 'TooManyItemsInTuple'
  | 'ArrayItemNotValid'
  | 'NoAdditionalPropertiesAllowed'
  | 'NoTypeValidates'
  | 'DuplicateKey'
  | 'Unknown';

export interface Description {
  readonly kind: ValidationErrorKind;
  readonly message: string;
  /** The key that is missing or unwanted, when the error is about one. */
  readonly key?: string;
}

type Expectation = readonly [kind: ValidationErrorKind, expected: string];

const TYPES: Readonly<Record<string, Expectation>> = {
  string: ['StringExpected', 'a string'],
  number: ['NumberExpected', 'a number'],
  integer: ['IntegerExpected', 'an integer'],
  boolean: ['BooleanExpected', 'true or false'],
  object: ['ObjectExpected', 'an object'],
  array: ['ArrayExpected', 'a list'],
  null: ['NullExpected', 'null'],
};

const FORMATS: Readonly<Record<string, Expectation>> = {
  'date-time': ['DateTimeExpected', 'a date and time such as 2021-03-04T05:06:07Z'],
  date: ['DateExpected', 'a date such as 2021-03-04'],
  time: ['TimeExpected', 'a time such as 05:06:07'],
  duration: ['TimeSpanExpected', 'a duration such as PT5S or 00:00:05'],
  'time-span': ['TimeSpanExpected', 'a duration such as 00:00:05'],
  uri: ['UriExpected', 'an absolute URI'],
  'uri-reference': ['UriExpected', 'a URI'],
  ipv4: ['IpV4Expected', 'an IPv4 address'],
  ipv6: ['IpV6Expected', 'an IPv6 address'],
  guid: ['GuidExpected', 'a GUID'],
  uuid: ['UuidExpected', 'a UUID'],
  email: ['EmailExpected', 'an email address'],
  hostname: ['HostnameExpected', 'a host name'],
  byte: ['Base64Expected', 'Base64 text'],
  base64: ['Base64Expected', 'Base64 text'],
  int32: ['IntegerTooBig', 'an integer of 32 bits'],
  int64: ['IntegerExpected', 'an integer'],
};

const MOST_LISTED = 12;

export function listOfChoices(values: readonly unknown[]): string {
  const shown = values.slice(0, MOST_LISTED).map((value) => JSON.stringify(value));
  if (values.length > MOST_LISTED) shown.push('…');
  return values.length === 1 ? shown[0] : `one of ${shown.join(', ') || 'no values'}`;
}

function expected([kind, what]: Expectation, found: unknown): Description {
  return { kind, message: `expected ${what}, found ${quote(found)}` };
}

function ofType({ schema, data }: ErrorObject): Description {
  const types = [schema as string | string[]].flat();
  const solid = types.length === 1 ? types : types.filter((type) => type !== 'null');
  const kind = solid.length === 1 ? TYPES[solid[0]][0] : 'NoTypeValidates';
  return expected([kind, types.map((type) => TYPES[type][1]).join(' or ')], data);
}

function ofUnknownKey({ params, parentSchema }: ErrorObject): Description {
  const key: string = params.additionalProperty ?? params.unevaluatedProperty;
  const nearest = nearestName(key, Object.keys(parentSchema?.properties ?? {}));
  const message = `the key ${quote(key)} is not allowed${nearest === undefined ? '' : `; did you mean ${quote(nearest)}?`}`;
  return { kind: 'NoAdditionalPropertiesAllowed', message, key };
}

function ofMissingKey({ params: { missingProperty: key, property } }: ErrorObject): Description {
  const reason = property === undefined ? '' : ` beside ${quote(property)}`;
  return { kind: 'PropertyRequired', message: `the key ${quote(key)} is required${reason}`, key };
}

type Describe = (error: ErrorObject) => Description;

const bound =
  (kind: ValidationErrorKind, relation: string): Describe =>
  ({ schema, data }) =>
    expected([kind, `${relation} ${schema}`], data);

const size =
  (kind: ValidationErrorKind, relation: string, unit: string): Describe =>
  ({ params, data }) => {
    const count = typeof data === 'string' ? [...data].length : Object.keys(data as object).length;
    return expected([kind, `${relation} ${params.limit} ${unit}${params.limit === 1 ? '' : 's'}`], count);
  };

const DESCRIBERS: Readonly<Record<string, Describe>> = {
  type: ofType,
  format: ({ schema, data }) => expected(FORMATS[schema as string] ?? ['Unknown', `the format ${schema}`], data),
  enum: ({ schema, data }) => expected(['NotInEnumeration', listOfChoices(schema as unknown[])], data),
  const: ({ schema, data }) => expected(['NotInEnumeration', listOfChoices([schema])], data),
  pattern: ({ schema, data }) => expected(['PatternMismatch', `a match of ${schema}`], data),
  minimum: bound('NumberTooSmall', 'at least'),
  maximum: bound('NumberTooBig', 'at most'),
  exclusiveMinimum: bound('NumberTooSmall', 'more than'),
  exclusiveMaximum: bound('NumberTooBig', 'less than'),
  multipleOf: bound('NumberNotMultipleOf', 'a multiple of'),
  minLength: size('StringTooShort', 'at least', 'character'),
  maxLength: size('StringTooLong', 'at most', 'character'),
  minItems: size('TooFewItems', 'at least', 'item'),
  maxItems: size('TooManyItems', 'at most', 'item'),
  items: size('TooManyItemsInTuple', 'at most', 'item'),
  unevaluatedItems: size('TooManyItemsInTuple', 'at most', 'item'),
  minProperties: size('TooFewProperties', 'at least', 'key'),
  maxProperties: size('TooManyProperties', 'at most', 'key'),
  uniqueItems: () => ({ kind: 'ItemsNotUnique', message: 'expected no item to be repeated' }),
  contains: ({ message }) => ({ kind: 'ArrayItemNotValid', message: `the list ${message}` }),
  required: ofMissingKey,
  dependencies: ofMissingKey,
  dependentRequired: ofMissingKey,
  additionalProperties: ofUnknownKey,
  unevaluatedProperties: ofUnknownKey,
  not: ({ data }) => ({ kind: 'ExcludedSchemaValidates', message: `the schema excludes ${quote(data)} here` }),
  'false schema': () => ({ kind: 'ExcludedSchemaValidates', message: 'the schema allows no value here' }),
  anyOf: ({ data }) => ({ kind: 'NotAnyOf', message: `${quote(data)} fits none of the alternatives` }),
  oneOf: ({ data, params }) => ({
    kind: 'NotOneOf',
    message: `${quote(data)} fits ${params.passingSchemas ? 'more than one' : 'none'} of the alternatives`,
  }),
};

/** An error of Ajv's, in NJsonSchema's terms and our words. */
export function describeError(error: ErrorObject): Description {
  const description = DESCRIBERS[error.keyword]?.(error) ?? { kind: 'Unknown', message: `the value ${error.message}` };
  const key = error.propertyName;
  return key === undefined ? description : { ...description, key, message: `in the key: ${description.message}` };
}
