// What a large schema adds to start-up, and how far validation agrees with the JSON Schema Test Suite.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createValidator } from '../../dist/schema.js';
import { runSuite, SUITE_DRAFTS } from './suite.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const shared = join(root, '..', 'shared');
const largeSchema = join(
  shared,
  'corpus/AllenNeuralDynamics+Aind.Behavior.VrForaging/schema/aind_behavior_vr_foraging.json',
);
const ROUNDS = 15;

const combinator = (type, inside = '') =>
  `<Expression xsi:type="Combinator"><Combinator xsi:type="${type}">${inside}</Combinator></Expression>`;

function workflowOf(nodes) {
  const edges = nodes.slice(1).map((_, at) => `<Edge From="${at}" To="${at + 1}" Label="Source1" />`);
  return `<WorkflowBuilder Version="2.9.0" xmlns="https://bonsai-rx.org/2018/workflow"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:rx="clr-namespace:Bonsai.Reactive;assembly=Bonsai.Core"
    xmlns:p1="clr-namespace:AindVrForagingDataSchema;assembly=Extensions">
    <Workflow><Nodes>${nodes.join('')}</Nodes><Edges>${edges.join('')}</Edges></Workflow></WorkflowBuilder>`;
}

function millisecondsToRun(file) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [join(root, 'dist', 'run-workflow.js'), file]);
  if (status !== 0) throw new Error(String(stderr));
  return performance.now() - start;
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The schema is laid out as VrForaging has it, so it is found by the slowest rule: the names that it gives. */
function timeStartUp() {
  const folder = mkdtempSync(join(tmpdir(), 'shohin-'));
  try {
    for (const name of ['.git', 'src', 'schema']) mkdirSync(join(folder, name));
    copyFileSync(largeSchema, join(folder, 'schema', 'aind_behavior_vr_foraging.json'));
    const text = [
      combinator('StringProperty', '<Value>{"task_parameters": {}}</Value>'),
      combinator('rx:Take', '<Count>1</Count>'),
    ];
    const read =
      '<Expression xsi:type="p1:DeserializeFromJson"><Type xsi:type="TypeMapping" TypeArguments="p1:AindVrForagingTaskLogic" /></Expression>';
    const files = [text, [...text, read, combinator('p1:SerializeToJson')]].map((nodes, index) => {
      const file = join(folder, 'src', `${index}.bonsai`);
      writeFileSync(file, workflowOf(nodes));
      return file;
    });
    const rounds = Array.from({ length: ROUNDS }, () => files.map(millisecondsToRun));
    const [without, withSchema] = files.map((_, index) => median(rounds.map((round) => round[index])));
    console.log(`run-workflow, median of ${ROUNDS}: ${without.toFixed(0)} ms with no schema`);
    console.log(
      `with a schema of ${Math.round(statSync(largeSchema).size / 1000)} KB: ${withSchema.toFixed(0)} ms ` +
        `(+${(withSchema - without).toFixed(0)} ms, ${(withSchema / without).toFixed(2)} times)\n`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function reportSuite() {
  for (const draft of SUITE_DRAFTS) {
    const { total, disagreements } = await runSuite(join(shared, 'json-schema-suite'), draft, createValidator);
    const agreed = total - disagreements.length;
    console.log(`draft ${draft}: ${agreed} of ${total} (${((100 * agreed) / total).toFixed(1)}%)`);
    if (process.argv.includes('--verbose')) for (const test of disagreements) console.log(`  ${test}`);
  }
}

if (existsSync(shared)) {
  timeStartUp();
  await reportSuite();
} else {
  console.log('skipped: ../shared is missing');
}
