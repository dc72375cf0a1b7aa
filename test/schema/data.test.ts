import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { plainValueOf, SourceText } from '../../src/schema/data/document.js';
import { parseJson } from '../../src/schema/data/parse-json.js';
import { parseYaml } from '../../src/schema/data/parse-yaml.js';

const json = (text, loose = false) => plainValueOf(parseJson(new SourceText(text, 'a.json'), { loose }).root);
const yaml = (text, mergeOverrides = false) =>
  plainValueOf(parseYaml(new SourceText(text, 'a.yml'), { mergeOverrides }).root);

function faultOf(read) {
  try {
    read();
  } catch (error) {
    return error;
  }
}

describe('JSON', () => {
  it('reads what JSON.parse reads', () => {
    const agrees = (value, indent) => {
      const text = JSON.stringify(value, undefined, indent);
      expect(json(text)).toEqual(JSON.parse(text));
      expect(json(text, true)).toEqual(JSON.parse(text));
    };
    fc.assert(fc.property(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom(0, 2), agrees), { seed: 6 });
  });

  it('refuses what JSON.parse refuses', () => {
    const pieces = fc.array(fc.constantFrom(...'{}[],:"\\ -01.e\n', 'true', '"a"', 'null'), {
      minLength: 1,
      maxLength: 8,
    });
    const agrees = (parts) => {
      const text = parts.join('');
      if (text.trim())
        expect(faultOf(() => json(text))?.code, text).toBe(faultOf(() => JSON.parse(text)) && 'bad-json');
    };
    fc.assert(fc.property(pieces, agrees), { seed: 6, numRuns: 2000 });
  });

  it("takes Json.NET's spellings only when loose", () => {
    const text = "{a: 0x10, 'b': [NaN, 010, -Infinity,], // note\n /* more */}";
    expect(json(text, true)).toEqual({ a: 16, b: [NaN, 8, -Infinity] });
    expect(() => json(text)).toThrow(/expected a key in double quotes/);
  });

  it.each([
    ['{\r\n"a": 1\r\n"b": 2}', 3, /expected "," or "}"/],
    ['{\n"path": "C:\\data"}', 2, /\\d is no escape/],
    ['[1,\n2,\n]', 2, /comma before "]"/],
  ])('says where %j goes wrong', (text, line, message) => {
    expect(faultOf(() => json(text))).toMatchObject({ file: 'a.json', line, message: expect.stringMatching(message) });
  });
});

describe('YAML', () => {
  it('lets a merge override earlier keys only as YamlDotNet', () => {
    const text = 'a: &a {x: 1}\nb: {x: 2, <<: *a}';
    expect([yaml(text).b.x, yaml(text, true).b.x]).toEqual([2, 1]);
  });

  it('keeps dates and words as strings', () => {
    expect(yaml('[2021-03-04, yes, "1", !!str 2, 3, ~]')).toEqual(['2021-03-04', 'yes', '1', '2', 3, null]);
  });

  it.each([
    ['lists', (n) => `a${n}: &a${n} [${Array(10).fill(`*a${n - 1}`)}]`, 'x'],
    [
      'merges',
      (n) => `a${n}: &a${n} {${[...'abcdefghij'].map((key) => `${key}: {<<: *a${n - 1}}`).join(', ')}}`,
      '{x: 1}',
    ],
  ])('refuses aliases of %s that would fill the memory', (_, level, seed) => {
    const text = [`a0: &a0 ${seed}`, ...Array.from({ length: 12 }, (_, n) => level(n + 1))].join('\n');
    expect(faultOf(() => yaml(text))).toMatchObject({ code: 'limit', message: expect.stringMatching(/aliases/) });
  });

  it('counts the length of an aliased string', () => {
    expect(() => yaml(`a: &a ${'x'.repeat(100_000)}\nb: [${Array(1000).fill('*a')}]`)).toThrow(/aliases/);
  });

  it('refuses an alias inside its own anchor, and a second document', () => {
    expect(() => yaml('&a [*a]')).toThrow(/inside its own anchor/);
    expect(faultOf(() => yaml('a: 1\n---\na: 2'))).toMatchObject({ line: 3, code: 'bad-yaml' });
  });
});

describe.each([
  ['JSON', json],
  ['YAML', yaml],
])('%s', (_, read) => {
  it('has __proto__ as a key like any other', () => {
    const value = read('{"__proto__": {"polluted": true}}');
    expect(Object.keys(value)).toEqual(['__proto__']);
    expect(value.polluted).toBeUndefined();
  });

  it('reads 200 levels and refuses more', () => {
    const nested = (depth) => `${'['.repeat(depth)}1${']'.repeat(depth)}`;
    expect(read(nested(200)).flat(Infinity)).toEqual([1]);
    for (const depth of [201, 100_000]) expect(faultOf(() => read(nested(depth))).code).toBe('limit');
  });
});
