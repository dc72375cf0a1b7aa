import { describe, expect, it } from 'vitest';
import { loadWorkflow } from 'shohin';
import { node, op, play } from '../support/workflows.js';
import { convert, labWorkflow, object, ref, text, typed, union } from './workflows.js';

const [int, number, string] = ['integer', 'number', 'string'].map((type) => ({ type }));
const formatted = (format) => ({ ...string, format });
const $defs = {
  Notes: { type: 'object' },
  Valve: object({ ms: { ...int, default: 5 } }),
  Board: object({ kind: { const: 2 }, pin: int }),
  Tone: object({ hz: int }),
};
const byNumber = { oneOf: [ref('Board')], discriminator: { propertyName: 'kind', mapping: { 2: '#/$defs/Board' } } };

async function through(x, from, given, to = 'Json') {
  const nodes = [...text(`{"x": ${given}}`), node(`p1:DeserializeFrom${from}`), op(`p1:SerializeTo${to}`)];
  const said = [];
  const workflow = await loadWorkflow(labWorkflow(object({ x }, { $defs }), nodes));
  const run = workflow.createRun({ onWarning: ({ message }) => said.push(message) });
  let written;
  run.output.subscribe({ next: (value) => (written = value), error: () => {} });
  run.start();
  await run.done;
  return { written, said };
}

it.each([
  [{ allOf: [ref('Valve'), { properties: { ms: { maximum: 50 } } }] }, 'Yaml', '{"ms":12}'],
  [{ allOf: [ref('Valve'), { properties: { ms: { maximum: 50 } } }] }, 'Json', '{}', '{"ms":5}'],
  [{ allOf: [ref('Valve'), { properties: { ms: { default: 7 } } }] }, 'Json', '{}', '{"ms":7}'],
  [{ allOf: [ref('Tone'), ref('Valve'), { properties: { ms: { minimum: 1 } } }] }, 'Yaml', '{"ms":12,"hz":1}'],
  [{ enum: [1, 2, 4] }, 'Json', '2'],
  [{ enum: [1, 2, 'auto'] }, 'Yaml', '2'],
  [{ enum: ['auto', '1', 1, true] }, 'Json', '1'],
  [{ enum: ['auto', 1, true] }, 'Json', 'true'],
  [formatted('duration'), 'Json', '"P2W"', '"14.00:00:00"'],
  [formatted('duration'), 'Yaml', 'P1W2DT3H', '"9.03:00:00"'],
  [formatted('date-time'), 'Json', '"2021-03-04t05:06:07z"', '"2021-03-04T05:06:07+00:00"'],
  [number, 'Yaml', '1_000.5', '1000.5'],
  [number, 'Json', '9007199254740992', '9007199254740992.0'],
  [string, 'Yaml', '007', '"007"'],
])('gives back %j from the %s %s, with no warning', async (schema, from, given, written = given) => {
  expect(await through(schema, from, given)).toEqual({ written: `{"x":${written}}`, said: [] });
});

it.each([
  [ref('Notes'), 'Json', '{"weight":21.5}', '{}', /#\/x\/weight: the key is dropped/],
  [
    { type: 'array', items: ref('Tone') },
    'Json',
    '[{"hz":1,"db":2},{"hz":1,"db":3}]',
    '[{"hz":1},{"hz":1}]',
    /#\/x\/\*\/db/,
  ],
  [ref('Tone'), 'Yaml', '{hz: 1, hz: 2}', '{"hz":2}', /#\/x\/hz: the key is repeated/],
  [formatted('date'), 'Json', '"2021-03-04"', '"2021-03-04T00:00:00+00:00"', /#\/x: the date is written with a time/],
  [formatted('duration'), 'Json', '"P1M"', '"30.00:00:00"', /#\/x: a month/],
  [byNumber, 'Json', '{"kind":2,"pin":3}', '{"kind":"2","pin":3}', /#\/x\/kind: the tag is written as text/],
  [{ anyOf: [number, ref('Tone')] }, 'Yaml', '1.5', '"1.5"', /#\/x: a number or a boolean is read as text/],
  [{ ...number, format: 'float' }, 'Json', '0.123456789', '0.12345679', /#\/x: the value is rounded/],
  [number, 'Json', '9007199254740993', '9007199254740992.0', /#\/x: the value is rounded/],
  [int, 'Yaml', '010', '8', /#\/x: the leading zero/],
  [{ ...int, default: 5 }, 'Yaml', 'null', '0', /#\/x: null is read as zero/],
  [{ ...string, enum: ['1', '2', '4'] }, 'Json', '2', '"4"', /#\/x: the number is read as a position/],
])("keeps Sgen's result for %j from the %s %s, and warns once", async (schema, from, given, written, warning) => {
  expect(await through(schema, from, given)).toEqual({
    written: `{"x":${written}}`,
    said: [expect.stringMatching(warning)],
  });
});

it('warns of text that YAML will not read as text', async () => {
  expect(await through(string, 'Json', '"null"', 'Yaml')).toEqual({
    written: 'x: null\n',
    said: [expect.stringMatching(/#\/x: the text is written without quotes/)],
  });
});

describe.each([undefined, 'float', 'decimal'])('a decimal comma in a number of format %s', (format) => {
  it.each([
    ['Yaml', 'x: 12,5'],
    ['Yaml', 'x: 1,250'],
    ['Json', '{"x": "12,5"}'],
    ['Json', '{"x": "1,250"}'],
  ])('is refused in the %s %s', async (from, document) => {
    await expect(convert(object({ x: { ...number, format } }), from, document)).rejects.toThrow(
      /#\/x: expected a number[^]*decimal point/,
    );
  });
});

it('refuses a number that an enum of numbers does not list', async () => {
  await expect(through({ enum: [1, 2, 4] }, 'Json', '0')).rejects.toThrow('#/x: expected one of 1, 2, 4, found 0');
});

it.each([
  [{ type: ['number', 'object'] }, '{"mean": 2}'],
  [int, '1700000000000'],
])('names the place in the schema where %j allows more than its type holds', async (schema, given) => {
  await expect(through(schema, 'Json', given)).rejects.toThrow(/lab\.json:1:\d+: #\/properties\/x allows this/);
});

it('takes a union of one member for that member, with its tag', async () => {
  const read = (...nodes) =>
    play(
      labWorkflow(object({ x: union('Tone') }, { $defs }), [
        ...text('{"x": {"kind": "Tone", "hz": 4}}'),
        node('p1:DeserializeFromJson'),
        ...nodes,
      ]),
    );
  const member = (Selector) => node('MemberSelector', { Selector });
  expect((await read(member('X.Kind,X.Hz'))).values).toEqual([['Tone', 4]]);
  expect((await read(member('X'), typed('MatchX', 'Tone'), member('Hz'))).values).toEqual([4]);
});
