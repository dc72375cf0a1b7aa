// What C# scripts cost: for each element beside an expression, at the start, and where none is used.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadWorkflow } from '../../dist/index.js';
import { inTurns, secondsOf } from '../support/turns.mjs';

const ELEMENTS = 2_000_000;
const SCRIPTS = 50;
const command = fileURLToPath(new URL('../../dist/run-workflow.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'bench-csharp-'));
mkdirSync(join(folder, 'Extensions'));

const op = (type, inside = '') =>
  `<Expression xsi:type="Combinator"><Combinator xsi:type="${type}">${inside}</Combinator></Expression>`;
const expression = (text) =>
  `<Expression xsi:type="scr:ExpressionTransform"><scr:Expression>${text}</scr:Expression></Expression>`;

function chain(name, count, nodes) {
  const all = [op('rx:Range', `<rx:Count>${count}</rx:Count>`), ...nodes, op('rx:Last')];
  const edges = all.slice(1).map((_, at) => `<Edge From="${at}" To="${at + 1}" Label="Source1" />`);
  const file = join(folder, `${name}.bonsai`);
  writeFileSync(
    file,
    `<WorkflowBuilder Version="2.9.0" xmlns="https://bonsai-rx.org/2018/workflow" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
      xmlns:rx="clr-namespace:Bonsai.Reactive;assembly=Bonsai.Core" xmlns:lab="clr-namespace:;assembly=Extensions"
      xmlns:scr="clr-namespace:Bonsai.Scripting.Expressions;assembly=Bonsai.Scripting.Expressions">
      <Workflow><Nodes>${all.join('')}</Nodes><Edges>${edges.join('')}</Edges></Workflow></WorkflowBuilder>`,
  );
  return file;
}

function script(name, body, members = '') {
  writeFileSync(
    join(folder, 'Extensions', `${name}.cs`),
    `using Bonsai;
using System;
using System.Collections.Generic;
using System.ComponentModel;
using System.Linq;
using System.Reactive.Linq;

[Combinator]
[Description("A script of the usual size.")]
[WorkflowElementCategory(ElementCategory.Transform)]
public class ${name}
{
    ${members}

    public IObservable<int> Process(IObservable<int> source)
    {
        ${body}
    }
}
`,
  );
  return op(`lab:${name}`);
}

/** In CPU time, since the machine may be busy. */
async function nanosecondsEach(file) {
  const run = (await loadWorkflow(file)).createRun({ virtualTime: true });
  const start = process.cpuUsage();
  await run.start().done;
  const { user, system } = process.cpuUsage(start);
  return ((user + system) * 1000) / ELEMENTS;
}

const FORMULAS = { 'x + 1': (x) => `${x} + 1`, 'a longer sum': (x) => `(${x} * 3 + 1) % 1000 + Math.Abs(${x} / 7)` };
for (const [title, formula] of Object.entries(FORMULAS)) {
  const sides = {
    expression: expression(formula('it')),
    script: script('Formula', `return source.Select(x => ${formula('x')});`),
  };
  for (const length of [1, 5]) {
    const timers = Object.entries(sides).map(([name, node], index) => {
      const file = chain(`speed${index}`, ELEMENTS, Array(length).fill(node));
      return [name, () => nanosecondsEach(file)];
    });
    const best = await inTurns(Object.fromEntries(timers));
    const ratio = (best.script / best.expression).toFixed(2);
    console.log(
      `${length} × ${title}: expressions take ${best.expression.toFixed(0)} ns an element, and scripts ${ratio} × that`,
    );
  }
}

const typical = Array.from({ length: SCRIPTS }, (_, index) =>
  script(
    `Script${index}`,
    `return Observable.Defer(() =>
        {
            var recent = new List<int>();
            return source.Select(value =>
            {
                recent.Add(value + ${index});
                if (recent.Count > Depth) recent.RemoveAt(0);
                return (int)Math.Round(recent.Average());
            });
        });`,
    `int depth = 4;

    public int Depth
    {
        get { return depth; }
        set { depth = value; }
    }`,
  ),
);
const starts = { none: chain('none', 1, []), one: chain('one', 1, typical.slice(0, 1)), all: chain('all', 1, typical) };
const start = await inTurns(
  Object.fromEntries(Object.entries(starts).map(([name, file]) => [name, () => secondsOf([command, file])])),
  9,
);
console.log(`\nA start takes ${start.none.toFixed(3)} s. With ${SCRIPTS} scripts beside it:`);
for (const [name, used] of [
  ['one', 1],
  ['all', SCRIPTS],
])
  console.log(
    `  using ${used} adds ${(start[name] - start.none).toFixed(3)} s (${(start[name] / start.none).toFixed(2)} ×)`,
  );

// V8's coverage report lists every module that a process has loaded.
function loadsCompiler(file) {
  const reports = mkdtempSync(join(folder, 'coverage-'));
  secondsOf([command, file], { env: { ...process.env, NODE_V8_COVERAGE: reports } });
  const urls = readdirSync(reports).flatMap((name) =>
    JSON.parse(readFileSync(join(reports, name), 'utf8')).result.map(({ url }) => url),
  );
  const sources = urls
    .filter((url) => url.includes('/dist/') && url.startsWith('file:'))
    .map((url) => readFileSync(new URL(url), 'utf8'));
  return sources.some((source) => /^\/\/ src\/(csharp\/(?!limits)|dotnet\/framework)/m.test(source));
}
console.log(
  `The compiler is loaded when one is used: ${loadsCompiler(starts.one)}; when none is: ${loadsCompiler(starts.none)}`,
);
rmSync(folder, { recursive: true });
