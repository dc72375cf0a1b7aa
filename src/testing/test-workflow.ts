import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { prepare, type WorkflowSource } from '../api/prepare.js';
import type { LoadOptions } from '../api/workflow.js';
import { absolutePath } from '../support/paths.js';
import { hintForName } from '../support/nearest.js';
import { formatProblem } from '../support/problem.js';
import { Channels } from './channels.js';
import type { Coverage } from './coverage.js';
import { cutLoose } from './cut-loose.js';
import { refusal } from './refusal.js';
import { Replacements } from './replacements.js';
import type { Replacement } from './stand-in.js';
import { Stubs } from './stubs/stubs.js';
import type { SubjectOptions } from './surroundings.js';
import { WorkflowTest } from './workflow-test.js';

export interface TestOptions extends LoadOptions {
  /** The one group, include or other nested workflow to run, by name or path. */
  readonly only?: string;
  /** What takes the place of nodes, which are chosen by type, name or path. */
  readonly replace?: Readonly<Record<string, Replacement>>;
  /** Stands in for every other node that shohin lacks, or that would touch hardware, a port or another program. */
  readonly stubMissing?: boolean;
  /** The most values that a name can give back: by default all, or with `stubMissing` 250,000. Of drawings, 20,000. */
  readonly keep?: number;
  /** Gives a window with this many frames a second to a workflow, or a part, that has no CreateWindow. */
  readonly frameRate?: number;
  /** The kinds, types and first values of the subjects that are made for the test. */
  readonly subjects?: Readonly<Record<string, SubjectOptions>>;
  /** Whether the file is a part for others to include. By default, one is if it has inputs or is in `Extensions/`. */
  readonly fragment?: boolean;
  /** Nodes whose output `values` can read. */
  readonly record?: readonly string[];
  /** For random operators; by default, 0. */
  readonly seed?: number;
  /** Also counts there which nodes fire. */
  readonly coverage?: Coverage;
  /** Where the workflow's files go, and stay. By default, a temporary folder. */
  readonly scratchFolder?: string;
  /** Whether a failure of the workflow is only kept, for `error()`, and not thrown. */
  readonly allowFailure?: boolean;
}

const OPTIONS: readonly string[] = [
  ...['only', 'replace', 'subjects', 'fragment', 'record', 'seed', 'coverage', 'scratchFolder', 'allowFailure'],
  ...['properties', 'inputs', 'folder', 'operators', 'lib', 'extensions', 'schemas', 'strictSchemas'],
  ...['packageSources', 'environment', 'onLog', 'stubMissing', 'keep', 'frameRate'],
];

/** An hour of frames at 60 Hz fits, and an hour of a register at 1 kHz does not fill the memory. */
const KEPT_IN_A_RIG = 250_000;

/** Starts a workflow, or a part of one, on a clock that moves only when the test says. */
export async function testWorkflow(source: WorkflowSource, options: TestOptions = {}): Promise<WorkflowTest> {
  const stray = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (stray !== undefined) {
    throw refusal('bad-option', `testWorkflow has no option ${stray}`, hintForName(stray, OPTIONS));
  }
  const { only, replace = {}, properties = {}, inputs = {}, subjects = {}, record = [], stubMissing } = options;
  const { keep = stubMissing ? KEPT_IN_A_RIG : Infinity } = options;
  if (!(keep >= 1)) throw refusal('bad-option', `keep must be a number of values, 1 or more, not ${keep}`);
  const { frameRate = 1 } = options;
  if (!(frameRate >= 1 && frameRate < 500)) {
    throw refusal('bad-option', `frameRate must be a number from 1 to below 500, not ${frameRate}`);
  }
  const includersFolder = folderAboveExtensions(source);
  const prepared = await prepare(source, { ...options, folder: options.folder ?? includersFolder });
  const channels = new Channels(keep);
  const replacements = await Replacements.of(replace, channels, prepared);
  const cut = cutLoose(prepared, {
    ...{ only, replacements, properties, inputs, subjects },
    isFragment: options.fragment ?? (includersFolder === undefined ? undefined : true),
    feedsInputs: true,
    stubs: stubMissing ? new Stubs(prepared.sources) : undefined,
  });
  channels.cover(cut.compilation.graph, record);
  // Few tests read their warnings, and this one means that the test may pass for the wrong reason.
  const { warnings } = replacements;
  for (const warning of warnings) (options.onLog ?? process.emitWarning)(formatProblem(warning, 'warning'));
  const test = new WorkflowTest(cut, warnings, channels, options);
  await test.settle();
  return test;
}

/** The paths in an included file start from the folder of the workflow that includes it. */
function folderAboveExtensions(source: WorkflowSource): string | undefined {
  const file = source instanceof URL ? fileURLToPath(source) : source;
  if (typeof file !== 'string' || /^\s*</.test(file)) return undefined;
  const folder = dirname(absolutePath('.', file));
  return basename(folder).toLowerCase() === 'extensions' ? dirname(folder) : undefined;
}
