import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { checkFiles } from '../../src/api/check.js';
import { defineOperator, loadWorkflow } from '../../src/index.js';
import { testWorkflow } from '../../src/testing/index.js';
import { runCommand } from '../support/command.js';
import { externalize, node, op, output, play, range, writeLine } from '../support/workflows.js';
import { lab, labGiving, linesOf, script } from './lab.js';

const transform = (name: string, lambda: string, members = '', result = 'int') =>
  script(`[Combinator] public class ${name} { ${members}
    public IObservable<${result}> Process(IObservable<int> source) { return source.Select(${lambda}); } }`);
const check = async (file: string) => (await checkFiles([file], { extensions: false }))[0];
const select = (Selector: string) => node('MemberSelector', { Selector });

describe('a script that needs what we lack', () => {
  const files = {
    'Extensions/Beep.cs': transform(
      'Beep',
      'n => { Console.Beep(); return Tuple.Create(n, 0.5); }',
      'public float Pitch { get; set; }',
      'Tuple<int, double>',
    ),
    'Extensions/Twice.cs': transform('Twice', 'n => n * 2'),
  };

  it('is missing, with its file, line and construct, and the others still work', async () => {
    await expect(play(lab(files, [range(1, 1), op('lab:Beep')]))).rejects.toThrow(
      /Beep\.cs:4: Console\.Beep is not supported/,
    );
    expect((await play(lab(files, [range(1, 2), op('lab:Twice'), output]))).values).toEqual([2, 4]);
  });

  it('still has properties and a type for check', async () => {
    const report = await check(lab(files, [range(1, 1), op('lab:Beep', { Pitch: 'high' }), select('Item3')]));
    expect(report.errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('Pitch'),
      expect.stringContaining('Item3'),
    ]);
    expect(report.missing.map(({ name }) => name)).toEqual(['Beep']);
  });

  it('has a typed stand-in', async () => {
    const file = lab(files, [
      range(1, 1),
      op('lab:Beep'),
      select('Item1'),
      op('lab:Twice'),
      node('rx:PublishSubject', { Name: 'Out' }),
    ]);
    const rig = await testWorkflow(file, { stubMissing: true });
    rig.push('Beep', [4, 1]);
    expect(rig.values('Out')).toEqual([8]);
    expect(() => rig.push('Beep', [0.5, 1])).toThrow('Int32');
  });

  it.each([
    ['a helper that needs it', 'Helper.Get()', 'Helper.cs:3: System.Diagnostics.Process.Start'],
    ['a port', 'new System.IO.Ports.SerialPort().BytesToRead', 'the type System.IO.Ports.SerialPort'],
    ['a global of JavaScript', 'process.pid', 'process.pid is not supported'],
    ["a member of JavaScript's objects", '"".constructor.Length', 'String.constructor is not supported'],
    ['newer syntax', '(object)n is int m ? m : 0', 'a pattern (C# 7)'],
    ['a question with no answer here', '(IEnumerable<int>)null is int[] ? 1 : 0', 'is a Int32[]'],
    [
      'a type that doubles without end',
      `new[] { n }${'.Select(x => Tuple.Create(x, x))'.repeat(60)}.Count()`,
      'limit of 20000',
    ],
    ['code past the limit of nesting', `${'('.repeat(300)}n${')'.repeat(300)}`, 'limit of 200'],
  ])('is missing for %s', async (_, value, reason) => {
    const helper = script(
      'class Helper { public static int Get() { System.Diagnostics.Process.Start("x"); return 1; } }',
    );
    const file = lab({ 'Extensions/A.cs': transform('A', `n => ${value}`), 'Extensions/Helper.cs': helper }, [
      range(1, 1),
      op('lab:A'),
    ]);
    await expect(play(file)).rejects.toThrow(reason);
  });

  it.each([
    [
      'a class that derives from itself',
      'class B : C { } class C : B { } [Combinator] public class A : B { }',
      'derives from itself',
    ],
    [
      'a constant that is its own value',
      transform('A', 'n => X', 'const int X = Y, Y = X;').replace(/.*\n.*\n/, ''),
      'depends on itself',
    ],
    [
      'a file that ends early',
      '[Combinator] public class A { public IObservable<int> Process() { return "',
      'not closed',
    ],
    ['a file that is too large', `// ${'x'.repeat(1 << 20)}`, 'limit of 1 MB'],
    ['a class that is no operator', 'public class A { }', 'no [Combinator] attribute'],
  ])('says so of %s', async (_, text, reason) => {
    await expect(play(lab({ 'Extensions/A.cs': script(text) }, [op('lab:A')]))).rejects.toThrow(reason);
  });
});

it.each([
  ['n => 1 /\n (n - 1)', /A\.cs:4: cannot divide by zero/],
  ['n => {\n var items = new int[1];\n return items[n]; }', /A\.cs:6: Index was outside/],
  ['n => Down(n)', /A\.cs:3: the calls are nested too deeply/],
])("names the script's line and the node when %j fails", async (lambda, message) => {
  const text = transform('A', lambda, 'int Down(int n) { return Down(n + 1); }');
  const failure = play(lab({ 'Extensions/A.cs': text }, [range(1, 1), op('lab:A')]));
  await expect(failure).rejects.toThrow(message);
  await expect(failure).rejects.toThrow(/main\.bonsai:3:\d+: A/);
});

it('makes a new object of an empty element, as XmlSerializer does', async () => {
  const text = transform('A', 'n => Random.Next(n, n)', 'public Random Random { get; set; }');
  const file = lab({ 'Extensions/A.cs': text }, [range(7, 1), op('lab:A', { Random: '' }), output]);
  expect((await play(file)).values).toEqual([7]);
});

it('becomes a stand-in in a test of a rig, with a warning, if a file that it reads is absent', async () => {
  const text = transform('A', 'n => System.IO.File.ReadAllText("box.yml").Length');
  const file = lab({ 'Extensions/A.cs': text }, [range(1, 1), op('lab:A')]);
  const rig = await testWorkflow(file, { stubMissing: true });
  expect([rig.stubbed[0].why, rig.warnings[0].message]).toEqual(['unavailable', expect.stringContaining('box.yml')]);
  await expect(testWorkflow(file)).rejects.toThrow('box.yml');
});

it('ends a loop that would never end, which the script cannot catch', async () => {
  let user = 0;
  const clock = vi.spyOn(process, 'cpuUsage').mockImplementation(() => ({ user: (user += 1e6), system: 0 }));
  onTestFinished(() => clock.mockRestore());
  const text = transform('A', 'n => { try {\n while (n > 0) { continue; } } catch { } return n; }');
  const failure = play(lab({ 'Extensions/A.cs': text }, [range(1, 1), op('lab:A')]));
  await expect(failure).rejects.toThrow(/A\.cs:5: the loop has gone round for more than the limit of 15 s/);
});

it("lets a user's JavaScript operator, or a test's replacement, win", async () => {
  const file = lab({ 'Extensions/Twice.cs': transform('Twice', 'n => n * 2') }, [
    range(1, 1),
    op('lab:Twice'),
    node('rx:PublishSubject', { Name: 'Out' }),
    output,
  ]);
  const Twice = defineOperator({ name: 'Twice', summary: '', inputs: 1, transform: () => 7 });
  expect((await play(file, { operators: [Twice] })).values).toEqual([7]);
  const rig = await testWorkflow(file, { replace: { Twice: { source: 'Pushed' } } });
  rig.push('Pushed', 5);
  expect(rig.values('Out')).toEqual([5]);
});

it('keeps the state of two runs apart', async () => {
  const text = transform(
    'A',
    'n => ++all * 10 + ++own + Items.Length',
    'static int all; int own; public int[] Items { get; set; }',
  );
  const items =
    '<Expression xsi:type="Combinator"><Combinator xsi:type="lab:A"><Items><int>1</int></Items></Combinator></Expression>';
  const workflow = await loadWorkflow(
    lab({ 'Extensions/A.cs': text }, [op('rx:Timer', { Period: 'PT1S' }), op('rx:Take', { Count: 2 }), items, output]),
  );
  const seen = await Promise.all(
    [0, 1].map(async () => {
      const [run, values] = [workflow.createRun({ virtualTime: true }), [] as unknown[]];
      run.output.subscribe((value) => values.push(value));
      await run.start().done;
      return values;
    }),
  );
  expect(seen).toEqual([
    [12, 23],
    [12, 23],
  ]);
});

it('runs nothing for check, graph or --help', async () => {
  const members = `public A() { File.WriteAllText("ran.txt", ""); } [System.ComponentModel.Description("How much.")] public int Gain { get; set; }`;
  const file = lab(
    { 'Extensions/A.cs': transform('A', 'n => n', members) },
    [range(1, 1), externalize('Gain'), op('lab:A', { Gain: 3 })],
    [
      [0, 2],
      [1, 2, 2],
    ],
  );
  const results = await Promise.all([
    runCommand('shohin', ['check', '--strict', file]),
    runCommand('shohin', ['graph', file]),
    runCommand('run-workflow', [file, '--help']),
  ]);
  expect(results.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(results[2].stdout).toMatch(/Gain=<Int32> {2}\(now 3\)\s+How much\./);
  expect(existsSync(join(dirname(file), 'ran.txt'))).toBe(false);
});

it("writes a test's files to its scratch folder, and reads them from there", async () => {
  const body = `using (var writer = new StreamWriter("../log.txt")) writer.Write("{0} licks", 2);
    File.AppendAllText("../log.txt", File.ReadAllLines(@"Data\\ports.txt")[1]);
    return Observable.Return(File.ReadAllText("../log.txt"));`;
  const file = labGiving(body, { files: { 'Data/ports.txt': '\uFEFFa\r\nb\r\n' } });
  expect(Object.values((await testWorkflow(file)).files())).toEqual(['2 licksb']);
  expect(existsSync(join(dirname(file), '..', 'log.txt'))).toBe(false);
});

it('refuses to read a file that is still being written', async () => {
  const body = `var log = new StreamWriter("log.txt"); log.Write("lick"); return Observable.Return(File.ReadAllText("LOG.txt"));`;
  await expect(linesOf(labGiving(body))).rejects.toMatchObject({ code: 'file-in-use' });
});

it('puts no text of a script into the code that it generates', async () => {
  const { Function: Real } = globalThis;
  const generated: string[] = [];
  globalThis.Function = new Proxy(Real, { construct: (_, args) => (generated.push(args.join()), new Real(...args)) });
  try {
    const file = labGiving(
      'var marker = new { Marker = 31337 }; return Observable.Return($"marker{marker.Marker}" + Marker(\'`\'));',
      { members: 'string Marker(char marker) => "marker";' },
    );
    expect(await linesOf(file)).toEqual(['marker31337marker']);
  } finally {
    globalThis.Function = Real;
  }
  expect(generated.length).toBeGreaterThan(1);
  expect(generated.join()).not.toMatch(/marker|31337|`/i);
});

it.each([
  ['UTF-16', (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['a Windows code page', (text: string) => Buffer.from(text, 'latin1')],
  ['CRLF and a mark', (text: string) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
])('reads a script in %s', async (_, encode) => {
  const file = lab({ 'extensions/sub/A.cs': encode(transform('A', 'n => n + " µl"', '', 'string')) }, [
    range(1, 1),
    op('lab:A'),
    writeLine,
  ]);
  expect(await linesOf(file)).toEqual(['1 µl']);
});

it("gives an unseeded Random the run's seed", async () => {
  const file = labGiving('return Observable.Return(new Random().Next() + " " + Guid.NewGuid());');
  const [first, again, other] = await Promise.all([1, 1, 2].map((seed) => linesOf(file, {}, { seed })));
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

it("lets the workflow compare, sort and write a script's objects by their own rules", async () => {
  const text = script(`public class Port { public int Id; public string Side => Id % 2 == 0 ? "L" : "R";
      public override bool Equals(object other) => Side == ((Port)other).Side; public override int GetHashCode() => 0; }
    [Combinator] public class A { public IObservable<Port> Process(IObservable<int> source) => source.Select(Id => new Port { Id = Id }); }`);
  const file = lab({ 'Extensions/A.cs': text }, [
    range(1, 4),
    op('lab:A'),
    node('rx:Distinct'),
    node('io:CsvWriter', { FileName: 'ports.csv', IncludeHeader: true }),
    output,
  ]);
  expect((await play(file)).values).toEqual([{ Id: 1 }, { Id: 2 }]);
  expect(readFileSync(join(dirname(file), 'ports.csv'), 'utf8').split(/\r?\n/)).toEqual(['Id,Side', '1,R', '2,L', '']);
});

it('reads JSON into its own classes and into tokens', async () => {
  const before = `using Newtonsoft.Json; using Newtonsoft.Json.Linq;
    enum Side { Left, Right }
    class Settings { [JsonProperty("valve_ms")] public float Valve = 1; public Side Side { get; set; } public List<int> Ports = new List<int> { 0 }; }`;
  const body = `var text = File.ReadAllText("task.json");
    var settings = JsonConvert.DeserializeObject<Settings>(text);
    var token = JObject.Parse(text);
    var caught = "";
    try { JsonConvert.DeserializeObject<Settings>("{"); } catch (JsonException) { caught = "bad"; }
    return Observable.Return($"{settings.Valve} {settings.Side} {string.Join("", settings.Ports)} {(int)token["PORTS"][1]} {token["side"]} {token["no"] == null} {caught}");`;
  const files = { 'task.json': '{ "valve_ms": 0.1, "side": "right", "PORTS": [1, 2], "more": {} }' };
  expect(await linesOf(labGiving(body, { before, files }))).toEqual(['0.1 Right 012 2 right True bad']);
});

it("draws from MathNet's distributions with the script's generator", async () => {
  const body = `var drawn = Exponential.Sample(new Random(1), 2);
    return Observable.Return((drawn == -Math.Log(new Random(1).NextDouble()) / 2) + " " + new DiscreteUniform(3, 3, new Random()).Sample());`;
  expect(await linesOf(labGiving(body, { before: 'using MathNet.Numerics.Distributions;' }))).toEqual(['True 3']);
});
