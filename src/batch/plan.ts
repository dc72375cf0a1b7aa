import type { SourceSettings } from '../api/prepare.js';
import { Workflow } from '../api/workflow.js';
import { compile } from '../compiler/compile.js';
import { findExposed, type Target } from '../compiler/externalized.js';
import type { Graph } from '../compiler/node.js';
import { settingsFor, targetsOfProperty } from '../compiler/settings.js';
import { isNumeric, nonNullable } from '../dotnet/index.js';
import { ShohinError } from '../support/errors.js';
import { readWorkflow, type Build } from './build.js';
import { combinationsOf, type Given, type Variation } from './expand.js';
import type { BatchFolder } from './folder.js';
import { OUT, withFolder, type Job, type Values } from './records.js';

const DECIMAL_COMMA = /^\s*[-+]?\d+,\d+(e[-+]?\d+)?\s*$/i;
/** A workflow that can write a summary does, so that results.csv has numbers. */
const SUMMARY: Given = { name: 'Summary', text: `${OUT}/summary.json`, folder: '.' };

interface Checked extends Given {
  readonly value: string;
  readonly isPath: boolean;
  readonly isOutput: boolean;
}

/** The workflow as it is built with some of the properties that decide a build. */
interface Variant extends Build {
  readonly graph: Graph;
  readonly deciding: Values;
  readonly requireSound: () => void;
  readonly checked: Map<string, Checked>;
}

const valuesOf = (checked: readonly Checked[]): Values => Object.fromEntries(checked.map((it) => [it.name, it.value]));

/** Builds the workflow for every job and checks every name and value, without running anything. */
export class Planner {
  private readonly variants = new Map<string, Variant>();

  constructor(
    private readonly file: string,
    private readonly settings: SourceSettings,
    private readonly folder: BatchFolder,
  ) {}

  /** The hash of each file that any job's workflow is made of. */
  get sources(): Values {
    return Object.fromEntries([...this.variants.values()].flatMap(({ sources }) => Object.entries(sources)));
  }

  async plan(variation: Variation, seed: number): Promise<Job[]> {
    const drafts = [];
    const uses = new Map<string, number>();
    for (const { name, values, repeat } of combinationsOf(variation)) {
      const variant = await this.variantFor(values, await this.variant({}));
      if (drafts.length === 0) checkEmptyColumns(variation, variant.graph);
      const all = wantsSummary(variant.graph, values) ? [...values, SUMMARY] : values;
      const checked = all.map((given) => this.check(given, variant));
      const paths = checked.filter(({ isPath, value }) => isPath && value !== '' && !value.includes(OUT));
      for (const path of new Set(paths.map(({ value }) => value))) uses.set(path, (uses.get(path) ?? 0) + 1);
      drafts.push({ name, values, checked, paths, workflowHash: variant.hash, seed: (seed + repeat) | 0 });
    }
    return drafts.map(({ values, checked, paths, ...job }) => {
      const shared = paths.find(({ value, isOutput }) => isOutput && uses.get(value)! > 1);
      if (shared !== undefined) throw sharedOutput(shared, uses.get(shared.value)!);
      return {
        ...job,
        given: Object.fromEntries(values.map(({ name, text }) => [name, text])),
        properties: valuesOf(checked),
        paths: paths.map(({ value }) => value),
        ownPaths: paths.map(({ value }) => value).filter((path) => uses.get(path) === 1),
      };
    });
  }

  /** A property that decides the build may bring others, from another include. */
  private async variantFor(values: readonly Given[], known: Variant): Promise<Variant> {
    const decides = ({ name }: Given): boolean =>
      !Object.hasOwn(known.deciding, name) &&
      targetsIfAny(known.graph, name).some(({ node, name: own }) => node.readAtBuild.has(own));
    const more = values.filter(decides).map((given) => this.check(given, known));
    if (more.length > 0) return this.variantFor(values, await this.variant({ ...known.deciding, ...valuesOf(more) }));
    known.requireSound();
    return known;
  }

  private async variant(deciding: Values): Promise<Variant> {
    const key = JSON.stringify(deciding);
    if (!this.variants.has(key)) {
      const build = await readWorkflow(this.file, this.settings, deciding);
      const options = { properties: deciding };
      const compilation = compile(build.prepared.document, build.prepared.sources, options);
      const requireSound = (): void => void new Workflow(build.prepared, options, compilation);
      this.variants.set(key, { ...build, graph: compilation.graph, deciding, requireSound, checked: new Map() });
    }
    return this.variants.get(key)!;
  }

  private check(given: Given, { graph, checked }: Variant): Checked {
    const key = JSON.stringify([given.name, given.text, given.folder]);
    if (!checked.has(key))
      checked.set(
        key,
        at(given.place, () => this.resolve(given, graph)),
      );
    return checked.get(key)!;
  }

  private resolve(given: Given, graph: Graph): Checked {
    const targets = targetsOfProperty(graph, given.name);
    const isNumber = targets.some(({ property }) => isNumeric(nonNullable(property.type)));
    const text =
      isNumber && given.hasDecimalCommas && DECIMAL_COMMA.test(given.text) ? given.text.replace(',', '.') : given.text;
    const settings = settingsFor(graph, given.name, withFolder(text, this.folder.jobs), given.folder);
    const paths = settings.filter(({ property, value }) => property.path === true && typeof value === 'string');
    return {
      ...given,
      value: paths.length > 0 && !text.includes(OUT) ? (paths[0].value as string) : text,
      isPath: paths.length > 0,
      isOutput: paths.some(({ node }) => node.definition?.kind === 'sink'),
    };
  }
}

function targetsIfAny(graph: Graph, name: string): readonly Target[] {
  try {
    return targetsOfProperty(graph, name);
  } catch {
    return [];
  }
}

function wantsSummary(graph: Graph, values: readonly Given[]): boolean {
  const [target] = findExposed(graph, SUMMARY.name)?.targets ?? [];
  const isUnset = target?.property.path === true && !target.node.values[target.name];
  return isUnset && !values.some(({ name }) => name === SUMMARY.name);
}

/** A column that no row fills reaches no job, but is still a mistake if it names nothing. */
function checkEmptyColumns({ table }: Variation, graph: Graph): void {
  for (const name of table?.columns ?? []) {
    if (table!.rows.some(({ cells }) => cells.has(name))) continue;
    at({ file: table!.file, line: table!.headerLine }, () => targetsOfProperty(graph, name));
  }
}

function at<Result>(place: Given['place'], action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof ShohinError) || place === undefined) throw cause;
    throw new ShohinError(cause.code, cause.message, { ...place, hint: cause.hint });
  }
}

function sharedOutput({ name, text, place }: Checked, count: number): ShohinError {
  const hint = `give each its own, as in ${name}=${OUT}/${text.split(/[\\/]/).at(-1)}`;
  return new ShohinError('bad-jobs', `${count} jobs would all write ${text}`, { ...place, hint });
}
