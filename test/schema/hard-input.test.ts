import { describe, expect, it } from 'vitest';
import { plainValueOf, SourceText } from '../../src/schema/data/document.js';
import { parseJson } from '../../src/schema/data/parse-json.js';
import { parseYaml } from '../../src/schema/data/parse-yaml.js';
import { createValidator } from '../../src/schema/index.js';
import { object, ref, union } from './workflows.js';

const yaml = (text) => plainValueOf(parseYaml(new SourceText(text, 'a.yml'), { mergeOverrides: true }).root);
const countOf = (errors) => errors.reduce((sum, { causes }) => sum + 1 + countOf(causes), 0);

describe('YAML that YamlDotNet reads and the standard does not', () => {
  it.each([
    ['a: [\n  1,\n  2\n]\nb: 3', { a: [1, 2], b: 3 }],
    ['a: {\r\n\t"x": [\r\n\t\t1\r\n\t]\r\n}', { a: { x: [1] } }],
    ['a:\n  - b: &n [ # ]\n      "]", it\'s\n    ]\n    c: *n', { a: [{ b: [']', "it's"], c: [']', "it's"] }] }],
    ["a: 'x\ny'", { a: 'x y' }],
    ['a: |\n  [ "\n  z\nb: c [\n  [\nd: [\n]', { a: '[ "\nz\n', b: 'c [ [', d: [] }],
  ])('is read: %j', (text, value) => expect(yaml(text)).toEqual(value));

  it('keeps its lines and columns in an error', async () => {
    const validator = await createValidator(object({ b: { type: 'string' } }));
    expect(validator.validateText('a: [\n]\nb: 1')).toMatchObject([{ line: 3, column: 1 }]);
  });

  it.each(['a: [1, 2\nb: 3', 'a: "x\nb: y"'])('is not made of a bracket or a quote that is left open: %j', (text) => {
    expect(() => yaml(text)).toThrow(expect.objectContaining({ code: 'bad-yaml', line: 2 }));
  });
});

it.each([
  ['a:\n  ms: 900\n  ms: 40', [{ kind: 'DuplicateKey', path: '#/a/ms', line: 3 }]],
  ['[{"ms": 1, "ms": 2}]', [{ kind: 'DuplicateKey', path: '#/0/ms', column: 12 }]],
  ['<<: { ms: 30 }\nms: 40', []],
])('finds the repeated keys of %j', async (text, errors) => {
  expect((await createValidator({})).validateText(text)).toMatchObject(errors);
});

describe('validation looks at each level a fixed number of times', () => {
  const member = (kind, inner) => object({ kind: { const: kind }, inner, n: { type: 'integer' } });
  const recursive = (step) => ({ ...step, $defs: { A: member('A', step), B: member('B', step) } });
  const twice = { allOf: [object({ inner: { $ref: '#' } }), member('A', { $ref: '#' })] };

  it.each([
    ['a tagged union', recursive(union('A', 'B'))],
    ['a plain union', recursive({ anyOf: [ref('A'), ref('B')] })],
    ['a union that is closed', recursive({ oneOf: [ref('A'), ref('B')], unevaluatedProperties: false })],
    ['an allOf', twice],
  ])('in %s', async (_, schema) => {
    const validator = await createValidator(schema);
    for (const n of [1, 'bad']) {
      let [value, looks] = [{ kind: 'A', n }, 0];
      for (let level = 0; level < 150; level++) {
        const inner = value;
        value = {
          kind: 'A',
          get inner() {
            if (++looks > 1500) throw new Error('too many looks');
            return inner;
          },
        };
      }
      const count = countOf(validator.validate(value));
      expect([count > 0, count < 1500]).toEqual([n === 'bad', true]);
    }
  });
});

it.each(['oneOf', 'anyOf'])('validates against a %s of 1,500 objects', async (keyword) => {
  const validator = await createValidator({
    [keyword]: Array.from({ length: 1500 }, (_, at) => object({ at: { const: at } })),
  });
  expect([1400, -1].map((at) => validator.validate({ at }).length)).toEqual([0, 1]);
});

it('gives up on a pattern that would never end, and names it', async () => {
  const validator = await createValidator({ pattern: '^(a+)+$' });
  expect(validator.validate('a'.repeat(60))).toEqual([]);
  expect(() => validator.validate(`${'a'.repeat(60)}!`)).toThrow('the pattern "^(a+)+$" takes more than the limit');
});

it('refuses a million digits that end in a letter', () => {
  expect(() => parseJson(new SourceText(`${'1'.repeat(1e6)}x`), { loose: true })).toThrow('expected a value');
});
