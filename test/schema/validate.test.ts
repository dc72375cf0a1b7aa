import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runSuite } from '../../bench/schema/suite.mjs';
import { createValidator, validate } from '../../src/schema/index.js';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';

const kindsOf = async (...args) => (await validate(...args)).map(({ kind }) => kind);

it.for(['4', '6', '7'])('agrees with the whole test suite of draft %s', { timeout: 60_000 }, async (draft, context) => {
  const { total, disagreements } = await runSuite(needsShared(context, 'json-schema-suite'), draft, createValidator);
  expect(total).toBeGreaterThan(600);
  expect(disagreements).toEqual([]);
});

it.each([
  [{ type: 'string' }, 1, 'StringExpected'],
  [{ type: ['integer', 'null'] }, 1.5, 'IntegerExpected'],
  [{ type: ['integer', 'string'] }, [], 'NoTypeValidates'],
  [{ minimum: 1 }, 0, 'NumberTooSmall'],
  [{ maximum: 1, exclusiveMaximum: true }, 1, 'NumberTooBig'],
  [{ multipleOf: 0.01 }, 0.075, 'NumberNotMultipleOf'],
  [{ minLength: 2 }, 'a', 'StringTooShort'],
  [{ pattern: '^a\\_b$' }, 'ab', 'PatternMismatch'],
  [{ enum: [{ a: 1 }] }, { valueOf: 1 }, 'NotInEnumeration'],
  [{ format: 'date-time' }, 'soon', 'DateTimeExpected'],
  [{ format: 'duration' }, '5', 'TimeSpanExpected'],
  [{ format: 'guid' }, '5', 'GuidExpected'],
  [
    { uniqueItems: true },
    [
      { a: 1, b: 2 },
      { b: 2, a: 1 },
    ],
    'ItemsNotUnique',
  ],
  [{ items: [{}], additionalItems: false }, [1, 2], 'TooManyItemsInTuple'],
  [{ contains: { type: 'string' } }, [1, 2], 'ArrayItemNotValid'],
  [{ required: ['toString'] }, {}, 'PropertyRequired'],
  [{ additionalProperties: false }, { a: 1 }, 'NoAdditionalPropertiesAllowed'],
  [{ propertyNames: { maxLength: 1 } }, { ab: 1 }, 'StringTooLong'],
  [{ if: { type: 'number' }, then: { maximum: 0 } }, 1, 'NumberTooBig'],
  [{ not: {} }, 1, 'ExcludedSchemaValidates'],
  [{ oneOf: [{ const: 2, title: 'Two' }, { const: 3 }] }, 1, 'NotInEnumeration'],
  [{ oneOf: [{}, {}] }, 1, 'NotOneOf'],
  [{ anyOf: [{ type: 'null' }, { type: 'string' }] }, 1, 'NotAnyOf'],
])('finds that %j refuses %j as %s', async (schema, value, kind) => {
  expect(await kindsOf(schema, value)).toEqual([kind]);
});

it.each([
  [{ multipleOf: 0.01 }, 0.07],
  [{ format: 'date-time' }, '2021-03-04T05:06:07'],
  [{ format: 'duration' }, 'PT1.5S'],
  [{ format: 'duration' }, '00:00:01.5000000'],
  [{ format: 'path' }, 'anything'],
  [{ type: 'integer', 'x-nullable': true }, null],
  [{ pattern: '(?i)^(?P<word>a)$' }, 'A'],
])('finds that %j allows %j', async (schema, value) => {
  expect(await validate(schema, value)).toEqual([]);
});

it('follows a long chain of references', { timeout: 30_000 }, async () => {
  const links = Array.from({ length: 500 }, (_, at) => ({
    properties: { next: { $ref: `#/$defs/${at + 1}` } },
    type: 'object',
  }));
  expect(await kindsOf({ $ref: '#/$defs/0', $defs: { ...[...links, {}] } }, { next: { next: 1 } })).toEqual([
    'ObjectExpected',
  ]);
});

describe('an error', () => {
  const cue = (kind, properties) => ({ type: 'object', properties: { kind: { const: kind }, ...properties } });
  const schema = {
    required: ['subject'],
    properties: {
      cues: { items: { $ref: '#/$defs/Cue' } },
      'a/b': { anyOf: [{ type: 'integer', minimum: 1 }, { type: 'null' }] },
    },
    $defs: {
      Cue: {
        oneOf: [{ $ref: '#/$defs/Tone' }, { $ref: '#/$defs/Flash' }],
        discriminator: { propertyName: 'kind', mapping: { tone: '#/$defs/Tone', flash: '#/$defs/Flash' } },
      },
      Tone: cue('tone', { hertz: { anyOf: [{ type: 'number', maximum: 20000 }, { type: 'null' }] } }),
      Flash: cue('flash', {}),
    },
  };
  const outline = (errors) => errors.map(({ line, path, kind, causes }) => [line, path, kind, ...outline(causes)]);

  it('has its line, and for a union the faults of the branch that was meant', async () => {
    const text = '# rig\ncues:\n  - kind: tone\n    hertz: 30000\n  - kind: smell\na/b: 0\n';
    expect(outline((await createValidator(schema)).validateText(text))).toEqual([
      [2, '#/subject', 'PropertyRequired'],
      [3, '#/cues/0', 'NotOneOf', [4, '#/cues/0/hertz', 'NotAnyOf', [4, '#/cues/0/hertz', 'NumberTooBig']]],
      [5, '#/cues/1', 'NotOneOf', [5, '#/cues/1/kind', 'NotInEnumeration']],
      [6, '#/a~1b', 'NotAnyOf', [6, '#/a~1b', 'NumberTooSmall']],
    ]);
  });

  it('has the same line in a UTF-16 file with CRLF', async () => {
    const text = '\uFEFF{\r\n"subject": 1,\r\n"a/b": "x"}';
    const file = join(scratch({ 'a.json': Buffer.from(text, 'utf16le') }), 'a.json');
    expect((await createValidator(schema)).validateFile(file)).toMatchObject([{ line: 3, column: 1 }]);
  });
});

describe('a schema', () => {
  it.each([
    ['{\n"type": "strng"}', 2, /"strng" is not a type/],
    ['{"properties": {\n\n"a": {"minimum": "1"}}}', 3, /#\/properties\/a\/minimum: expected a number/],
    ['{"properties": {\n"a": "string"}}', 2, /expected a schema/],
    ['{\n"pattern": "("}', 2, /pattern cannot be used/],
    ['{"$ref": "#"}', 1, /circle/],
    ['{"items":\n{"$ref": "absent.json"}}', 2, /no such file/],
    ['[1]', 1, /a schema is an object/],
  ])('is refused at its line: %j', async (text, line, message) => {
    const file = join(scratch({ 's.json': text }), 's.json');
    await expect(validate(file, 1)).rejects.toMatchObject({ file, line, message: expect.stringMatching(message) });
  });

  it('refers to files of other drafts by path and by file URL, whatever its $id', async () => {
    const folder = scratch({
      'parts/old one.yaml': '$schema: http://json-schema.org/draft-04/schema#\nminimum: 0\nexclusiveMinimum: true',
    });
    const references = [
      `parts/old one.yaml`,
      'parts\\old%20one.yaml',
      pathToFileURL(join(folder, 'parts/old one.yaml')),
    ];
    for (const $ref of references) {
      const file = join(folder, 'main.json');
      writeFileSync(file, JSON.stringify({ $id: 'urn:lab:main', $ref }));
      expect([await kindsOf(file, 0), await kindsOf(file, 1)]).toEqual([['NumberTooSmall'], []]);
    }
  });

  it.each([
    [
      'swagger: "2.0"\ndefinitions:\n  Age: {type: integer, x-nullable: true}\n  Pet: {properties: {age: {$ref: "#/definitions/Age"}}}',
    ],
    [
      'openapi: 3.0.3\ncomponents:\n  schemas:\n    Age: {type: integer, nullable: true}\n    Pet: {properties: {age: {$ref: "#/components/schemas/Age"}}}',
    ],
  ])('is taken from an API document by name: %#', async (text) => {
    const file = join(scratch({ 'api.yaml': text }), 'api.yaml');
    expect(await kindsOf(`${file}#Pet`, { age: null })).toEqual([]);
    expect(await kindsOf(`${file}#Pet`, { age: 'old' })).toEqual(['IntegerExpected']);
    await expect(validate(file, {})).rejects.toMatchObject({ hint: expect.stringContaining('Age, Pet') });
    await expect(validate(`${file}#Pets`, {})).rejects.toMatchObject({ hint: 'did you mean Pet?' });
  });
});

describe('a URL', () => {
  async function serve(respond) {
    const requests = [];
    const server = createServer((request, response) => (requests.push(request.url), respond(request.url, response)));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onTestFinished(() => void (server.close(), server.closeAllConnections()));
    return { origin: `http://127.0.0.1:${server.address().port}`, requests };
  }
  const allowRemote = true;

  it('is fetched only when allowed, through redirects and relative references', async () => {
    const { origin, requests } = await serve((path, response) => {
      if (path === '/latest') response.writeHead(302, { location: '/v2/main.json' }).end();
      else response.end(path === '/v2/main.json' ? '{"$ref": "level.yaml"}' : 'maximum: 3');
    });
    for (const schema of [`${origin}/latest`, { $ref: `${origin}/latest` }]) {
      await expect(validate(schema, 4)).rejects.toMatchObject({ code: 'remote-schema' });
    }
    expect(requests).toEqual([]);
    expect(await kindsOf({ $ref: `${origin}/latest` }, 4, { allowRemote })).toEqual(['NumberTooBig']);
    expect(requests).toEqual(['/latest', '/v2/main.json', '/v2/level.yaml']);
  });

  it.each([
    ['is not there', (_, response) => response.writeHead(404).end(), /answered 404/],
    ['is too large', (_, response) => response.end(Buffer.alloc(9 << 20, ' ')), /limit of 8 MB/],
    ['leads on without end', (path, response) => response.end(`{"$ref": "${path}x"}`), /limit of 100 URLs/],
  ])('is refused if it %s', async (_, respond, message) => {
    const { origin } = await serve(respond);
    await expect(validate(`${origin}/a`, 1, { allowRemote })).rejects.toThrow(message);
  });

  it('is given up if it stalls', async () => {
    const { origin } = await serve((_, response) => response.write('{'));
    await expect(validate(origin, 1, { allowRemote, remoteTimeoutMs: 50 })).rejects.toThrow(/limit of 0.05 s/);
  });

  it('may not lead to a local file', async () => {
    const $ref = pathToFileURL(join(scratch({ 'local.json': '{}' }), 'local.json'));
    const { origin } = await serve((_, response) => response.end(JSON.stringify({ $ref })));
    await expect(validate(origin, 1, { allowRemote })).rejects.toThrow(/may not refer to a file/);
  });
});
