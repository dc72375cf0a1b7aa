import fc from 'fast-check';
import { object, ref } from './workflows.js';

/** A schema, and the documents that it allows. */
type Sample = { schema: object; values: fc.Arbitrary<unknown> };

const text = fc.string({ unit: fc.constantFrom(...'ab1.0 \n:#-,\'"\\[&µ😀'), maxLength: 5 });
const formatted = (format, ...values) => ({ schema: { type: 'string', format }, values: fc.constantFrom(...values) });
const listing = (schema, ...values) => ({ schema: { ...schema, enum: values }, values: fc.constantFrom(...values) });
const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0);

/** Bonsai.Sgen keeps every value of these. */
const EXACT: Sample[] = [
  { schema: { type: 'integer' }, values: fc.integer() },
  { schema: { type: 'integer', format: 'int64' }, values: fc.maxSafeInteger() },
  { schema: { type: 'number' }, values: finite },
  { schema: { type: 'boolean' }, values: fc.boolean() },
  { schema: { type: 'string' }, values: text.map((rest) => `x${rest}`) },
  formatted('date-time', '2021-03-04T05:06:07+01:00', '1999-12-31T23:59:59.25-08:00'),
  formatted('time-span', '00:00:05', '1.02:03:04.5000000'),
  formatted('uuid', '3f2504e0-4f89-41d3-9a0c-0305e82c3301'),
  listing({ type: 'string' }, 'left', 'Left', 'deep blue', ''),
  listing({ type: 'integer' }, 4, 1, -2),
  listing({}, 1, 2, 4),
  listing({}, 'auto', 1, true, 2.5),
];

/** It loses or refuses some values of these. */
const LOSSY: Sample[] = [
  { schema: { type: 'integer' }, values: fc.maxSafeInteger() },
  { schema: { type: 'string' }, values: fc.oneof(text, fc.constantFrom('null', '~', '12', 'true', 'a\r\nb')) },
  { schema: { type: ['number', 'string'] }, values: fc.constantFrom(1.5, '2', '12,5', 'high') },
  { schema: { anyOf: [{ type: 'number' }, { type: 'boolean' }] }, values: fc.oneof(finite, fc.boolean()) },
  { schema: {}, values: fc.constantFrom(null, 1, '1', [true, { a: 2.5 }]) },
  { schema: { type: 'array', items: [{ type: 'integer' }, {}] }, values: fc.tuple(fc.integer(), text) },
  { schema: object({ a: { type: 'integer' } }), values: fc.record({ a: fc.integer(), other: text }) },
  formatted('date', '2021-03-04'),
  formatted('time', '05:06:07', '05:06:07+01:00'),
  listing({ type: 'string' }, '1', 'null', 'true'),
];

const KEYS = ['a', 'open_ms', 'openMs', '10', 'x y', 'yes', 'µ'];

/** Schemas of a root class, each with some documents that have all of its keys. */
export function schemasWithDocuments({ lossy }) {
  const named = fc.nat().map((number) => `Type${number}`);
  const classOf = (fields, extra = {}) => ({
    schema: object({ ...extra, ...Object.fromEntries(fields.map(([key, { schema }]) => [key, schema])) }),
    values: fc.record(Object.fromEntries(fields.map(([key, { values }]) => [key, values])), { noNullPrototype: true }),
    $defs: Object.assign({}, ...fields.map(([, { $defs }]) => $defs)),
  });
  const { fields } = fc.letrec((tie) => ({
    fields: fc.uniqueArray(fc.tuple(fc.constantFrom(...KEYS), tie('value')), {
      selector: ([key]) => key,
      minLength: 1,
      maxLength: 4,
    }),
    value: fc.oneof(
      { maxDepth: 2, depthIdentifier: 'value' },
      { arbitrary: fc.constantFrom(...EXACT, ...(lossy ? LOSSY : [])), weight: 4 },
      tie('value').map((item) => ({
        ...item,
        schema: { type: 'array', items: item.schema },
        values: fc.array(item.values, { maxLength: 2 }),
      })),
      tie('value').map((item) => ({
        ...item,
        schema: { type: 'object', additionalProperties: item.schema },
        values: fc.dictionary(text, item.values, { maxKeys: 2, noNullPrototype: true }),
      })),
      tie('value').map((inner) => ({
        ...inner,
        schema: { anyOf: [inner.schema, { type: 'null' }] },
        values: fc.option(inner.values),
      })),
      tie('fields').map((fields) => classOf(fields)),
      fc.tuple(named, tie('fields'), tie('fields')).map(([name, ...both]) => {
        const names = [`${name}A`, `${name}B`];
        const members = both.map((fields, index) => classOf(fields, { kind: { const: names[index] } }));
        const mapping = Object.fromEntries(names.map((member) => [member, ref(member).$ref]));
        return {
          schema: { oneOf: names.map(ref), discriminator: { propertyName: 'kind', mapping } },
          values: fc.oneof(
            ...members.map(({ values }, index) => values.map((rest) => ({ kind: names[index], ...rest }))),
          ),
          $defs: Object.assign(
            {},
            ...members.map(({ $defs, schema }, index) => ({ ...$defs, [names[index]]: schema })),
          ),
        };
      }),
    ),
  }));
  return fc.noBias(fields).chain((given) => {
    const { schema, values, $defs } = classOf(given);
    return fc.record({
      schema: fc.constant({ ...schema, title: 'Rig', $defs }),
      documents: fc.array(values, { minLength: 3, maxLength: 3 }),
    });
  });
}
