import fc from 'fast-check';
import { FAILSAFE_SCHEMA, load } from 'js-yaml';
import { describe, expect, it } from 'vitest';
import { writeYaml } from '../../src/schema/objects/write-yaml.js';
import { dictionaryOf, listOf, Types } from '../../src/dotnet/index.js';
import { convert, object, ref, union } from './workflows.js';

const int = { type: 'integer' };
const string = { type: 'string' };

describe('reading more than Sgen does', () => {
  it.each([
    [{ ...string, format: 'duration' }, 'Json', '"P1DT1.5S"', '"1.00:00:01.5000000"'],
    [{ ...string, format: 'date-time' }, 'Yaml', '2021-03-04T05:06:07.25+01:00', '"2021-03-04T05:06:07.25+01:00"'],
    [{ ...int, enum: [1, 2], 'x-enum-names': ['Slow', 'Fast'] }, 'Yaml', 'fast', '2'],
    [{ ...int, enum: [1, 2], 'x-enum-names': ['Slow', 'Fast'] }, 'Yaml', '_2', '2'],
    [{ anyOf: [int, string] }, 'Json', '9007199254740993', '9007199254740993'],
    [{ type: 'array', items: [int, string] }, 'Json', '[1, "a"]', '{"Item1":1,"Item2":"a"}'],
    [{ type: 'array', items: [int, string] }, 'Json', '{"Item1": 1, "Item2": "a"}', '{"Item1":1,"Item2":"a"}'],
    [{ ...string, format: 'byte' }, 'Json', '"AQI="', '"AQI="'],
  ])('reads %j from the %s %s', async (schema, format, given, written) => {
    expect(await convert(object({ x: schema }), format, `{"x": ${given}}`)).toBe(`{"x":${written}}`);
  });

  it('leaves a date inside a tagged object as it is', async () => {
    const schema = object(
      { x: union('A') },
      { $defs: { A: object({ at: { ...string, format: 'date-time' }, label: string }) } },
    );
    const document = '{"x":{"kind":"A","at":"2021-03-04T05:06:07+02:00","label":"2021-03-04T05:06:07Z"}}';
    expect(await convert(schema, 'Json', document)).toBe(document);
  });

  it('keeps which of several tags an object had', async () => {
    const discriminator = { propertyName: 'kind', mapping: { cat: '#/$defs/Cat', kitten: '#/$defs/Cat' } };
    const schema = object(
      { x: { oneOf: [ref('Cat')], discriminator } },
      { $defs: { Cat: object({ kind: { ...string, enum: ['cat', 'kitten'] } }) } },
    );
    expect(await convert(schema, 'Yaml', 'x: {kind: kitten}')).toBe('{"x":{"kind":"kitten"}}');
  });

  it('follows the tags of a union inside a union', async () => {
    const tagged = (propertyName, mapping, ...names) => ({
      oneOf: names.map(ref),
      discriminator: { propertyName, mapping },
    });
    const $defs = {
      Black: object({ n: int }),
      White: object({}),
      Dog: object({}),
      Cat: tagged('colour', { black: '#/$defs/Black', white: '#/$defs/White' }, 'Black', 'White'),
    };
    const schema = object({ x: tagged('kind', { cat: '#/$defs/Cat', dog: '#/$defs/Dog' }, 'Cat', 'Dog') }, { $defs });
    const document = '{"x":{"kind":"cat","colour":"black","n":1}}';
    for (const format of ['Json', 'Yaml']) expect(await convert(schema, format, document)).toBe(document);
  });

  it('makes an object of a class that requires itself', async () => {
    expect(await convert(object({ next: { $ref: '#' } }, { required: ['next'] }), 'Yaml', '{}', 'Yaml')).toBe(
      'next: \n',
    );
  });
});

it("fills a property's new object from JSON, and replaces it from YAML", async () => {
  const schema = object({ x: object({ a: int, b: int }, { default: { a: 5 } }) });
  expect(await convert(schema, 'Json', '{"x": {"b": 1}}')).toBe('{"x":{"a":5,"b":1}}');
  expect(await convert(schema, 'Yaml', '{"x": {"b": 1}}')).toBe('{"x":{"a":0,"b":1}}');
});

it.each(['Json', 'Yaml'])('has __proto__ as a key like any other in %s', async (format) => {
  const schema = object({
    ['__proto__']: object({ polluted: string }),
    map: { type: 'object', additionalProperties: int },
    any: {},
  });
  const document = '{"__proto__":{"polluted":"yes"},"map":{"__proto__":1},"any":{"__proto__":{"polluted":"yes"}}}';
  expect(await convert(schema, format, document, 'Json', { strictSchemas: true })).toBe(document);
  expect({}.polluted).toBeUndefined();
});

describe('a bad document', () => {
  const $defs = {
    A: object({ kind: { const: 'A' }, n: { ...int, maximum: 9 }, on: { type: 'boolean' } }, { required: ['n'] }),
    B: object({ kind: { const: 'B' } }),
    Side: { ...string, enum: ['left', 'right'] },
  };
  const schema = object(
    { code: { ...string, pattern: '^\\d{3}$' }, side: ref('Side'), items: { type: 'array', items: union('A', 'B') } },
    { $defs },
  );

  it.each([
    [
      'Json',
      '{\n"items": [\n{"kind": "A",\n"n": "many"}]}',
      /line 4 .*#\/items\/0\/n: expected an integer \(Int32\), found "many"/,
    ],
    ['Json', '{"items": [\n{"kind": "A"}]}', /line 2 .*#\/items\/0\/n: the key "n" is required/],
    ['Json', '{\n"code": }', /line 2 .*expected a value/],
    ['Yaml', '\nside: up', /line 2 .*#\/side: expected one of "left", "right", found "up"/],
    ['Yaml', 'items:\n- kind: C\n  n: 1', /line 2 .*#\/items\/0\/kind: expected one of "A", "B", found "C"/],
    ['Yaml', 'code: a\nsied: left', /line 2 .*#\/sied: Json has no key "sied"[^]*did you mean side/],
  ])('is refused with its line, its path and what was expected: %s %j', async (format, document, message) => {
    await expect(convert(schema, format, document)).rejects.toThrow(message);
  });

  it.each([
    ['Json', '{"items": [{"kind": "A",\n"n": 10}]}', /line 2 .*#\/items\/0\/n: expected at most 9, found 10/],
    ['Json', '{\n"other": 1}', /line 2 .*#\/other: Json has no key "other"/],
    ['Json', '{"items": [\n{"kind": "C"}]}', /line 2 .*#\/items\/0\/kind: expected one of "A", "B"/],
    ['Yaml', '\ncode: 12', /line 2 .*#\/code: expected a match of/],
    ['Yaml', 'items:\n- kind: A', /line 2 .*the key "n" is required/],
  ])('is refused only by strict reading: %s %j', async (format, document, message) => {
    await expect(convert(schema, format, document)).resolves.toContain('"code"');
    await expect(convert(schema, format, document, 'Json', { strictSchemas: true })).rejects.toThrow(message);
  });

  it('is judged by what its values mean', async () => {
    expect(
      await convert(schema, 'Yaml', 'code: 007\nside: Right\nitems: [{kind: A, n: 010, on: yes}]', 'Json', {
        strictSchemas: true,
      }),
    ).toBe('{"code":"007","side":"right","items":[{"kind":"A","n":8,"on":true}]}');
  });
});

it('writes any string as YAML that reads back the same', () => {
  const strings = fc.string({ unit: fc.constantFrom(...'a  \n\n\t:#-?\'"\\[&µ😀\x07'), maxLength: 6 });
  const type = dictionaryOf(Types.String, listOf(Types.String));
  const survives = (key, value) => {
    const yaml = writeYaml(type, new Map([[key, [value, 'end']]]));
    expect(load(yaml, { schema: FAILSAFE_SCHEMA }), yaml).toEqual({ [key]: [value, 'end'] });
  };
  fc.assert(fc.property(strings, strings, survives), { seed: 6, numRuns: 3000 });
});
