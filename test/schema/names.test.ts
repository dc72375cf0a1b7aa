import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { listOperators } from '../../src/schema/index.js';
import { needsShared } from '../support/requirements.js';
import { object, ref, union } from './workflows.js';

/** The types of a schema, in the form of schema-names.json. */
async function namesOf(schema) {
  const { types, operators } = await listOperators(schema);
  const describe = (type) =>
    type.kind === 'enum'
      ? type.members
      : {
          ...(type.base && { $base: type.base }),
          ...(type.abstract && { $abstract: 'true' }),
          ...(operators.some(({ name }) => name === `Match${type.name}`) && { $union: 'true' }),
          ...type.properties,
        };
  return Object.fromEntries(types.map((type) => [type.name, describe(type)]));
}

const int = { type: 'integer' };

it('names the types of real schemas as Sgen does', async (context) => {
  const expected = JSON.parse(readFileSync(needsShared(context, 'conformance', 'schema-names.json'), 'utf8'));
  for (const [file, names] of Object.entries(expected)) {
    expect(await namesOf(join(needsShared(context, 'corpus'), file)), file).toEqual(names);
  }
});

it('gives usable names where Sgen gives no usable code', async () => {
  const schema = object(
    {
      a_b: int,
      'a-b': int,
      rig: int,
      '%': int,
      'x[0]': int,
      map: { type: 'object', additionalProperties: object({ n: int }) },
    },
    { title: 'Rig', $defs: { 'Box[int]': object({}), mode: { type: 'string', enum: ['a b', 'a_b', '*'] } } },
  );
  expect(await namesOf(schema)).toEqual({
    Rig: {
      AB: 'Int32',
      AB2: 'Int32',
      Rig: 'Int32',
      Property: 'Int32',
      X0: 'Int32',
      Map: 'Dictionary<String,Anonymous>',
    },
    Anonymous: { N: 'Int32' },
    BoxOfInt: {},
    Mode: ['AB', 'AB2', '_'],
  });
});

it('gives Object, a list or a dictionary where Sgen gives an empty class', async () => {
  const $defs = {
    Ids: { type: 'array', items: int },
    Lookup: { type: 'object', additionalProperties: int },
    Tree: { type: 'array', items: ref('Tree') },
  };
  const schema = object(
    { ids: ref('Ids'), lookup: ref('Lookup'), tree: ref('Tree'), either: { anyOf: [int, { type: 'string' }] } },
    { $defs },
  );
  expect(await namesOf(schema)).toEqual({
    Json: { Ids: 'List<Int32>', Lookup: 'Dictionary<String,Int32>', Tree: 'List<Object>', Either: 'Object' },
  });
});

it("finds pydantic's optional, repeated and root unions", async () => {
  const $defs = Object.fromEntries(['A', 'B', 'C', 'D'].map((name) => [name, object({ n: int })]));
  const properties = {
    maybe: { anyOf: [union('A', 'B'), { type: 'null' }] },
    again: { type: 'array', items: union('A', 'B') },
    others: { type: 'array', items: union('C', 'D') },
  };
  expect(await namesOf(object(properties, { $defs }))).toMatchObject({
    Json: { Maybe: 'Maybe', Again: 'List<Maybe>', Others: 'List<Anonymous>' },
    B: { $base: 'Maybe' },
    D: { $base: 'Anonymous' },
  });
  expect(await namesOf({ title: 'Any', ...union('A', 'B'), $defs })).toMatchObject({
    Any: { $union: 'true' },
    A: { $base: 'Any' },
  });
});

it('takes the root of a recursive pydantic model from its definition', async () => {
  const { operators } = await listOperators({
    $defs: { Leaf: object({}), Node: object({ next: ref('Node') }) },
    ...ref('Node'),
  });
  expect(operators.find(({ name }) => name === 'DeserializeFromJson').properties[0].default).toBe('Node');
});

it('refuses a new object that would hold millions', async () => {
  const level = (next) => object({ a: ref(next), b: ref(next) }, { required: ['a', 'b'] });
  const $defs = { ...Array.from({ length: 30 }, (_, at) => (at < 29 ? level(at + 1) : object({}))) };
  await expect(listOperators({ $defs })).rejects.toMatchObject({ code: 'limit' });
});

it.each([
  [object({ a: ref('Missing') }), /#\/properties\/a: the reference #\/\$defs\/Missing leads to nothing/],
  [object({ a: ref('A') }, { $defs: { A: ref('B'), B: ref('A') } }), /go round in a circle/],
  [{ $defs: { A: object({}, { allOf: [ref('B')] }), B: object({}, { allOf: [ref('A')] }) } }, /derives from itself/],
  [object({ a: 'string' }), /#\/properties\/a: expected a schema, found "string"/],
  [object({ a: { type: 'strnig' } }), /#\/properties\/a\/type: "strnig" is not a type/],
])('names the place of a fault in the schema: %#', async (schema, message) => {
  await expect(listOperators(schema)).rejects.toThrow(message);
});
