import { basename, dirname, relative, sep } from 'node:path';
import type { WorkflowProperty } from '../api/workflow.js';
import { showValue } from '../dotnet/show-value.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { testWorkflow, type TestOptions } from './test-workflow.js';
import type { Handles } from './handles.js';

const FIRST_RUN = '5s';
/** In milliseconds. On a slow machine, a large rig takes longer to build than vitest allows a test. */
const PATIENCE = '60_000';
const LONGEST_VALUE = 60;

export interface FirstTest {
  readonly code: string;
  /** What there is to drive, in lines for a person. */
  readonly listing: string[];
  /** Why the workflow does not last, if it does not. */
  readonly failure: string | undefined;
}

/** Tries a workflow with stand-ins, and writes the vitest file, for `testFile`, that does the same. */
export async function firstTest(
  file: string,
  testFile: string,
  options: Pick<TestOptions, 'properties' | 'environment'>,
): Promise<FirstTest> {
  const rig = await testWorkflow(file, { stubMissing: true, ...options, allowFailure: true });
  await rig.advanceAsync(FIRST_RUN);
  await rig.stop();
  const failure = rig.error() === undefined ? undefined : inOneLine(rig.error());
  const fired = rig.coverage.nodes.filter(({ count }) => count > 0).length;

  const listing = list(rig.handles);
  const path = relative(dirname(testFile), file).split(sep).map(encodeURIComponent).join('/');
  const given = Object.entries(options)
    .map(([name, value]) => `, ${name}: ${JSON.stringify(value)}`)
    .join('');
  const code = [
    "import { testWorkflow } from 'shohin/testing';",
    "import { describe, expect, it } from 'vitest';",
    '',
    ...listing.map(asComment),
    '',
    `const file = new URL(${literal(path)}, import.meta.url);`,
    `const start = (options) => testWorkflow(file, { stubMissing: true${given}, ...options });`,
    '',
    `describe(${literal(basename(file))}, () => {`,
    ...(failure === undefined ? lasting(fired) : failing(failure)).map((line) => line && `  ${line}`),
    '});',
    '',
  ];
  return { code: code.join('\n'), listing, failure };
}

function inOneLine(error: unknown): string {
  const [cause] = causeOf(error).split('\n');
  return error instanceof ShohinError && error.hint !== undefined ? `${cause}; ${error.hint}` : cause;
}

const lasting = (fired: number): string[] => [
  "it('runs for five seconds', async () => {",
  '  const rig = await start();',
  `  await rig.advanceAsync('${FIRST_RUN}');`,
  '  await rig.stop();',
  '  expect(rig.error()).toBeUndefined();',
  ...(fired > 0 ? ['  expect(rig.coverage.nodes.some(({ count }) => count > 0)).toBe(true);'] : []),
  '  // rig.coverage.report() says which nodes never fired, and which stand-in they wait for.',
  `}, ${PATIENCE});`,
];

const failing = (failure: string): string[] => [
  "it('builds', async () => {",
  '  const rig = await start({ allowFailure: true });',
  '  await rig.stop();',
  '  expect(rig.coverage.nodes.length).toBeGreaterThan(0);',
  `}, ${PATIENCE});`,
  '',
  '// It needs a property, a file or a replacement first:',
  asComment(failure),
  "it.todo('runs for five seconds');",
];

const literal = (text: string): string => `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;

/** A name from the file must not end the comment that it stands in. */
const asComment = (line: string): string => `// ${line.replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}`;

function list({ devices, sources, sinks, subjects, properties }: Handles): string[] {
  const sections: [heading: string, lines: string[]][] = [
    ['Devices: rig.device(key).emit(register, value), .writes(register)', devices.map(literal)],
    ['Silent stand-ins: rig.push(key, value)', sources.map(({ key, type }) => `${literal(key)}: ${type.name}`)],
    ['Outputs: rig.values(key)', sinks.map(literal)],
    [
      'Subjects: rig.push(name, value), rig.values(name)',
      subjects.map(({ name, type }) => `${literal(name)}: ${type.name}`),
    ],
    ['Properties: start({ properties }), rig.setProperty(name, value)', properties.map(describeProperty)],
  ];
  return sections.flatMap(([heading, lines]) =>
    lines.length === 0 ? [] : [heading, ...lines.map((line) => `  ${line}`)],
  );
}

function describeProperty({ name, type, value }: WorkflowProperty): string {
  const text = showValue(type, value);
  return `${literal(name)}: ${type.name} = ${text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text}`;
}
