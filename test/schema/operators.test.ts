import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { describe, expect, it } from 'vitest';
import { checkFiles } from '../../src/api/check.js';
import { runCommand } from '../support/command.js';
import { needsShared } from '../support/requirements.js';
import { scratch } from '../support/scratch.js';
import { node, op, output, play } from '../support/workflows.js';
import { expression } from '../testing/rig.js';
import { labWorkflow, object, ref, text, typed, union } from './workflows.js';

const int = { type: 'integer' };
const pets = {
  $defs: { Cat: object({ age: { ...int, default: 2 }, notes: {} }), Dog: object({}), Pet: union('Cat', 'Dog') },
};
const check = (...files) => checkFiles(files, { extensions: false });

it('gives CsvWriter the members that Bonsai does: those that are saved in XML', async () => {
  const string = (format) => ({ type: 'string', format });
  const $defs = {
    Base: object({ id: int }),
    Row: {
      allOf: [ref('Base'), object({ pins: { type: 'array' }, at: string('date-time'), wait: string('duration') })],
    },
  };
  const writer = node('io:CsvWriter', { FileName: 'rows.csv', IncludeHeader: true });
  const file = labWorkflow({ $defs }, [
    op('p1:Row', { Id: 7, At: '2021-03-04T05:06:07+01:00', Wait: 'PT1M30.5S' }),
    writer,
  ]);
  await play(file);
  expect(
    readFileSync(join(dirname(file), 'rows.csv'), 'utf8')
      .trim()
      .split(/\r?\n/),
  ).toEqual(['Id,AtXml,WaitXml', '7,2021-03-04T05:06:07.0000000+01:00,PT1M30.5S']);
});

it("takes a program's plain objects, and gives it plain values", async () => {
  const nodes = [node('rx:PublishSubject<p1:Pet>', { Name: 'Pets' }), typed('MatchPet', 'Cat')];
  const run = (await loadWorkflow(labWorkflow(pets, nodes))).createRun();
  const cats = [];
  run.output.subscribe((cat) => cats.push(cat));
  run.start();
  for (const pet of [{ kind: 'Dog' }, { kind: 'Cat', Notes: 'shy' }]) run.subject('Pets').next(pet);
  expect(() => run.subject('Pets').next({ kind: 'Cat', Aeg: 1 })).toThrow(/Cat has no member Aeg/);
  await run.stop();
  expect(cats).toEqual([{ Age: 2, Notes: 'shy' }]);
});

it('lets the schema stand in for an outside class that nothing provides', async () => {
  const schema = object(
    { at: ref('Spot') },
    { $defs: { Spot: object({ x: int }, { 'x-sgen-typename': 'Far.Away.Point' }) } },
  );
  const { values } = await play(
    labWorkflow(schema, [...text('at: {x: 3}'), node('p1:DeserializeFromYaml'), expression('At.ToString()')]),
  );
  expect(values).toEqual(['Point { X = 3 }']);
});

it("takes a member that all of a union's classes have for a lab's missing C#, and any other for an error", async () => {
  const schema = { $defs: { A: object({ n: int, a: int }), B: object({ n: int }), Either: union('A', 'B') } };
  const reportOn = async (last) => (await check(labWorkflow(schema, [op('p1:A'), node('p1:MatchEither'), last])))[0];
  for (const last of [node('MemberSelector', { Selector: 'N' }), expression('N + 1')]) {
    expect(await reportOn(last)).toMatchObject({ errors: [], missing: [{ kind: 'member', name: 'Lab.Either.N' }] });
  }
  expect((await reportOn(expression('A'))).errors).toMatchObject([{ code: 'unknown-member' }]);
}, 30_000);

it('warns of an unknown tag in JSON, which gives a bare base', async () => {
  const nodes = [...text('{"kind": "cat"}'), typed('DeserializeFromJson', 'Pet')];
  const { code, stderr } = await runCommand('run-workflow', [labWorkflow(pets, nodes)]);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/read as an empty Pet[^]*one of "Cat", "Dog"/)]);
});

it('has check warn of lost defaults, and of no others', async () => {
  const properties = {
    kept: { ...int, default: 1 },
    empty: { type: 'array', default: [] },
    pins: { type: 'array', default: [1] },
    note: { anyOf: [{ type: 'string' }, { type: 'null' }], default: 'lost' },
  };
  const [{ warnings }] = await check(labWorkflow(object(properties, { title: 'Rig' }), [op('p1:Rig')]));
  expect(warnings).toMatchObject([{ line: 2, message: expect.stringContaining('lost for Rig.Pins, Rig.Note,') }]);
});

describe('a module in Extensions', () => {
  const extended = (extension, nodes) => {
    const module = `import { extendClass } from 'shohin';\nexport default extendClass({ name: 'Cat', ${extension} });`;
    return labWorkflow(pets, nodes, { files: { 'Extensions/cat.ts': module } });
  };

  it('adds members, methods and operators, which are never written', async () => {
    const extension = `
      members: { Months: { type: 'Int32', get: (cat) => cat.Age * 12 } },
      methods: { Older: { parameters: ['Int32'], returns: 'Cat', call: (cat, years) => ({ Age: cat.Age + years }) } },
      operators: { Add: (a, b) => ({ Age: a.Age + b.Age }), LessThan: (a, b) => a.Age < b.Age }`;
    const valueOf = async (...nodes) => (await play(extended(extension, [op('p1:Cat'), ...nodes]))).values[0];
    const pair = [
      expression('new(it as Young, it.Older(1) as Old)'),
      node('MemberSelector', { Selector: 'Young,Old' }),
    ];
    expect(await valueOf(...pair, node('Add'), expression('Months'))).toBe(60);
    expect(await valueOf(...pair, node('LessThan'))).toBe(true);
    expect(await valueOf(op('p1:SerializeToJson'))).toBe('{"kind":"Cat","age":2,"notes":null}');
  });

  it.each([
    ["members: { Age: { type: 'Int32', get: () => 1 } }", /adds Age, which the schema has already/],
    ["members: { X: { type: 'Int23', get: () => 1 } }", /unknown type Int23/],
    ['operators: { Plus: () => 1 }', /unknown operator Plus/],
  ])('is refused at loading if it has %s', async (extension, message) => {
    await expect(loadWorkflow(extended(extension, [op('p1:Cat')]))).rejects.toThrow(message);
  });
});

describe('real workflows', { timeout: 60_000 }, () => {
  const sgenExamples = (context) => needsShared(context, 'corpus', 'bonsai-rx+sgen', 'docs', 'workflows');

  it("runs Sgen's examples", async (context) => {
    const folder = sgenExamples(context);
    const names = readdirSync(folder).filter((name) => /^person.*\.bonsai$/.test(name));
    expect(names).toHaveLength(8);
    for (const name of names) expect((await play(join(folder, name))).outcome, name).toMatch(/completed|idle/);
    for (const name of ['serialization-example', 'simple-serialization-example'])
      await loadWorkflow(join(folder, `${name}.bonsai`));
  });

  it("sums Sgen's cats with a module", async (context) => {
    const folder = scratch({
      'Extensions/cat.ts': `import { extendClass } from 'shohin';
        export default extendClass({
          name: 'Cat',
          operators: { Add: (a, b) => ({ Age: a.Age + b.Age + 1, CanMeow: a.CanMeow || b.CanMeow }) },
        });`,
    });
    cpSync(sgenExamples(context), folder, { recursive: true });
    const file = join(folder, 'sum-cats.bonsai');
    expect((await play(file)).outcome).toBe('completed');
    // The example shows its result in the editor, so it has no output until one is added.
    const lastEdge = '<Edge From="3" To="4" Label="Source1" />';
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace('</Nodes>', `${output}$&`).replace('</Edges>', `${lastEdge}$&`),
    );
    expect((await play(file)).values).toEqual([{ Age: 1, CanMeow: true }]);
  });

  it('finds every schema node of VrForaging and Delphi', async (context) => {
    const corpus = needsShared(context, 'corpus');
    const reports = await check(
      join(corpus, 'AllenNeuralDynamics+Aind.Behavior.VrForaging', 'src', 'main.bonsai'),
      join(corpus, 'goatsofnaxos+Delphi', 'src', 'StatesSandbox.bonsai'),
    );
    expect(reports.flatMap(({ errors }) => errors)).toEqual([]);
    const missing = reports.flatMap((report) => report.missing.map(({ name }) => name));
    // These are the lab's own C#.
    expect(missing.filter((name) => /^\w+Schema\./.test(name))).toEqual([
      'AindVrForagingDataSchema.Environment.Patches',
      'AindVrForagingDataSchema.UpdateVariable',
    ]);
  });
});
