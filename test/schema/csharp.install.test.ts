import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createValidator, generate } from '../../src/schema/index.js';
import { lacks, needsProgram } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { AWKWARD } from './awkward-schemas.js';
import { schemasWithDocuments } from './generated-documents.js';
import { object, ref } from './workflows.js';

const PROGRAM = `using System; using System.Text.Json;
while (Console.ReadLine() is { } name)
{
    var (type, text) = (Type.GetType(name), Console.ReadLine());
    try { Console.WriteLine(JsonSerializer.Serialize(JsonSerializer.Deserialize(text, type), type)); }
    catch (Exception error) { Console.WriteLine(JsonSerializer.Serialize(error.ToString())); }
}`;

/** Compiles all the schemas at once, with no project and no restore. Gives each document as their classes write it. */
async function throughCSharp(context, cases) {
  const dotnet = needsProgram(context, 'dotnet');
  const env = { ...process.env, DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: '1' };
  const run = (args, options = {}) =>
    execFileSync(dotnet, args, { encoding: 'utf8', env, ...options })
      .trim()
      .split(/\r?\n/);
  const newest = (lines) => /(\S+) \[(.*)\]$/.exec(lines.at(-1) ?? '')?.slice(1) ?? [];
  const [sdk, sdks] = newest(run(['--list-sdks']));
  if (!(parseInt(sdk) >= 9)) lacks(context, 'the .NET SDK of version 9 or later');
  const [version, runtimes] = newest(
    run(['--list-runtimes']).filter((line) => line.startsWith('Microsoft.NETCore.App ')),
  );
  const libraries = readdirSync(join(runtimes, version)).filter((name) => /^System\.(?!.*Native).*dll$/.test(name));
  const sources = { 'Program.cs': PROGRAM };
  for (const [index, { schema }] of cases.entries()) {
    sources[`${index}.cs`] = (await generate(schema, { language: 'csharp', namespace: `lab_${index}` })).code;
  }
  const cwd = scratch({
    ...sources,
    'all.rsp': [...libraries.map((name) => `-r:"${join(runtimes, version, name)}"`), ...Object.keys(sources)].join(
      '\n',
    ),
    'app.runtimeconfig.json': JSON.stringify({
      runtimeOptions: { framework: { name: 'Microsoft.NETCore.App', version } },
    }),
  });
  try {
    run([join(sdks, sdk, 'Roslyn', 'bincore', 'csc.dll'), '-nologo', '-warnaserror', '-out:app.dll', '@all.rsp'], {
      cwd,
    });
  } catch (error) {
    expect.fail(error.stdout.slice(0, 3000));
  }
  const input = cases.flatMap(({ schema, texts }, index) =>
    texts.flatMap((text) => [`lab_${index}.${schema.title}`, text]),
  );
  const written = run(['app.dll'], { cwd, input: `${input.join('\n')}\n` });
  return cases.map(({ texts }) => written.splice(0, texts.length));
}

const int = { type: 'integer' };
const string = (format) => ({ type: 'string', format });
const list = (items, more = {}) => ({ type: 'array', items, ...more });
const tagged = (propertyName, mapping, oneOf) => ({ oneOf, discriminator: { propertyName, mapping } });
const $defs = {
  Valve: object({ kind: { enum: ['valve', 'solenoid'] }, ms: int }, { required: ['ms'] }),
  Tone: object({ kind: { const: 'tone' }, hz: int }, { required: ['hz'] }),
  Laser: object({ kind: { const: 'light' }, beam: { const: 1 }, mw: int }),
  Led: object({ kind: { const: 'light' }, beam: { const: 2 }, ma: int }),
};
const light = tagged('beam', { 1: '#/$defs/Laser', 2: '#/$defs/Led' }, [ref('Laser'), ref('Led')]);
const cue = tagged('kind', { valve: '#/$defs/Valve', tone: '#/$defs/Tone', light }, [ref('Valve'), ref('Tone'), light]);

/** A property's schema, its value in a document (or none), and what is written if that is another text. */
const VALUES = [
  [int, '1700000000000'],
  [list(int), '[3.0,1e3]', '[3,1000]'],
  [{ ...int, format: 'uint32' }, '4000000000'],
  [{ ...int, format: 'uint64' }, '18446744073709551615'],
  [{ ...int, maximum: 1e30 }, '123456789012345678901234567890'],
  [{ ...int, enum: [1, 2] }, '2.0', '2'],
  [list({ enum: ['', ' a', 'a,b', 1, '1', true] }), '[""," a","a,b",1,"1",true]'],
  [list(string('duration')), '["P2W","00:00:01.5"]', '["P14D","PT1.5S"]'],
  [list(string('duration'), { default: ['PT2S'] }), undefined, '["PT2S"]'],
  [list(int, { default: ['many'] }), '[1]'],
  [string('time-span'), '"PT5S"', '"00:00:05"'],
  [string('date-time'), '"2021-03-04t05:06:07-01:00"', '"2021-03-04T05:06:07-01:00"'],
  [string('time'), '"05:06:07Z"'],
  [{}, 'null'],
  [{ type: 'object', patternProperties: { '^n': int } }, '{"n1":1,"text":"a"}'],
  [object({ name: string() }, { oneOf: [{ required: ['port'] }, { required: ['address'] }] }), '{"name":"a","port":3}'],
  [list(cue), '[{"ms":1,"kind":"solenoid"},{"ma":2,"beam":2,"kind":"light"}]'],
  [cue, '{"hz":4}', '{"kind":"tone","hz":4}'],
];

it('generates C# that reads every valid document, and writes it back', async (context) => {
  const values = VALUES.map(([x, given]) => ({
    schema: object({ x }, { title: 'Rig', $defs }),
    texts: [given === undefined ? '{}' : `{"x":${given}}`],
  }));
  for (const { schema, texts } of values) expect((await createValidator(schema)).validateText(texts[0])).toEqual([]);
  const others = [
    ...Object.values(AWKWARD).map(({ schema, document }) => ({ schema, documents: [document] })),
    ...fc.sample(schemasWithDocuments({ lossy: true }), { seed: 13, numRuns: 30 }),
  ].map(({ schema, documents }) => ({ schema, texts: documents.map((document) => JSON.stringify(document)) }));
  const written = await throughCSharp(context, [...values, ...others]);

  const exactly = (text) => JSON.parse(text.replace(/(?<=:)\d{16,}/g, '"$&n"'));
  VALUES.forEach(([, given, expected = given], index) => {
    expect.soft(exactly(written[index][0])).toEqual(exactly(`{"x":${expected}}`));
  });
  others.forEach(({ texts }, index) => {
    expect
      .soft(written[values.length + index].map((text) => JSON.parse(text)))
      .toMatchObject(texts.map((text) => JSON.parse(text)));
  });
});
