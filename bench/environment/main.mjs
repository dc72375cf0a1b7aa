// What an environment that is up to date adds to a launch. It installs this build with npm, so it needs a registry.
// usage: node bench/run.mjs environment [--runs N]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const TARGET_MS = 20;
const WORKFLOW = `<WorkflowBuilder Version="2.9.0" xmlns="https://bonsai-rx.org/2018/workflow"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><Workflow><Nodes><Expression xsi:type="Combinator">
  <Combinator xsi:type="IntProperty"><Value>1</Value></Combinator></Expression></Nodes><Edges /></Workflow></WorkflowBuilder>`;

const { values } = parseArgs({ options: { runs: { type: 'string', default: '40' } }, strict: false });
const built = (name) => fileURLToPath(new URL(`../../dist/${name}.js`, import.meta.url));
const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const project = mkdtempSync(join(tmpdir(), 'shohin-bench-'));

function milliseconds(args) {
  const start = performance.now();
  execFileSync(process.execPath, args, { cwd: project, stdio: 'pipe' });
  return performance.now() - start;
}

try {
  writeFileSync(join(project, 'one.bonsai'), WORKFLOW);
  milliseconds([built('shohin'), 'env', 'init']);
  const pinned = join(project, '.bonsai/node_modules/shohin/dist/run-workflow.js');
  const cases = [
    { name: 'another shohin, which hands over', args: [built('run-workflow'), 'one.bonsai'] },
    { name: 'the pinned shohin itself', args: [pinned, 'one.bonsai'] },
  ];
  for (const { name, args } of cases) {
    // In pairs, so that a change in the machine's load falls on both sides.
    const pairs = Array.from({ length: Number(values.runs) }, () => [
      milliseconds([...args, '--no-env']),
      milliseconds(args),
    ]);
    const without = median(pairs.map(([first]) => first));
    const added = median(pairs.map(([first, second]) => second - first));
    console.log(
      `${name}: ${without.toFixed(0)} ms with --no-env; the environment adds ${added.toFixed(1)} ms ` +
        `(${(1 + added / without).toFixed(2)}×; target: under ${TARGET_MS} ms)`,
    );
  }
} finally {
  rmSync(project, { recursive: true, force: true });
}
