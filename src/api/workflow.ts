import { inputNodesOf } from '../compiler/build-graph.js';
import { compile, everyInput, type Compilation, type CompileOptions } from '../compiler/compile.js';
import { allExposed } from '../compiler/externalized.js';
import type { Graph } from '../compiler/node.js';
import { asGiven } from '../compiler/property.js';
import { settingsFor, type Setting } from '../compiler/settings.js';
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { problemAt, type Problem } from '../support/problem.js';
import { toJavaScript, Types, type Type } from '../dotnet/index.js';
import { prepare, type Prepared, type SourceSettings, type WorkflowSource } from './prepare.js';
import { Run, type RunOptions } from './run.js';
import { WorkflowError } from './workflow-error.js';

export interface LoadOptions extends SourceSettings {
  /** Values for externalized properties, which every run starts from. Text is read as `-p` reads it. */
  readonly properties?: Readonly<Record<string, unknown>>;
  /** The types of top-level inputs that the file leaves untyped, by name (`Source1` …). */
  readonly inputs?: Readonly<Record<string, Type>>;
}

/** An externalized property of a workflow. */
export interface WorkflowProperty {
  readonly name: string;
  readonly type: Type;
  readonly value: unknown;
  readonly description: string;
  /** Whether it decides the build, as a subject's name does, and so cannot change while the workflow runs. */
  readonly decidesBuild: boolean;
}

export function describeProperties(graph: Graph): WorkflowProperty[] {
  return allExposed(graph).map(({ name, description, targets }) => {
    const [first] = targets;
    const type = first?.property.type ?? Types.Dynamic;
    return {
      name,
      type,
      value: first === undefined ? null : toJavaScript(type)(asGiven(first.property, first.node.values[first.name])),
      description: description ?? first?.property.description ?? '',
      decidesBuild: targets.some(({ node, name: own }) => node.readAtBuild.has(own)),
    };
  });
}

/** A workflow that has been read and compiled. It holds no state: any number of runs can share it, at once too. */
export class Workflow {
  /** @internal */
  readonly compilation: Compilation;
  private readonly prepared: Prepared;
  private readonly options: CompileOptions;

  /** @internal */
  constructor(
    prepared: Prepared,
    options: CompileOptions,
    compilation = compile(prepared.document, prepared.sources, options),
  ) {
    this.prepared = prepared;
    this.options = options;
    this.compilation = compilation;
    const { errors, missing } = this.compilation;
    if (errors.length > 0 || missing.length > 0) throw new WorkflowError(errors, missing);
  }

  get file(): string {
    return this.prepared.document.file;
  }

  get description(): string | undefined {
    return this.prepared.document.description;
  }

  get warnings(): readonly Problem[] {
    return this.compilation.warnings;
  }

  get properties(): WorkflowProperty[] {
    return describeProperties(this.compilation.graph);
  }

  /** The subjects that a run offers: those of the top level, its groups and its includes. */
  get subjects(): { readonly name: string; readonly type: Type }[] {
    return this.compilation.plan.scope.slots
      .filter(({ name }) => name !== '')
      .map(({ name, type }) => ({ name, type }));
  }

  /** The top-level inputs that a run offers. */
  get inputs(): { readonly name: string; readonly type: Type }[] {
    return this.compilation.plan.inputs.map(({ name, type }) => ({ name, type }));
  }

  get outputType(): Type {
    return this.compilation.plan.output.type;
  }

  /** A run that has not started, so that subjects can be wired before anything flows. */
  createRun(options: RunOptions = {}): Run {
    const { properties = {} } = options;
    const settings = Object.entries(properties).flatMap(([name, value]) => this.settingsFor(name, value));
    if (!settings.some(({ node, name }) => node.readAtBuild.has(name)))
      return new Run(this.compilation, settings, options);
    const rebuilt = new Workflow(this.prepared, {
      ...this.options,
      properties: { ...this.options.properties, ...properties },
    });
    return new Run(rebuilt.compilation, [], options);
  }

  private settingsFor(name: string, value: unknown): Setting[] {
    try {
      return settingsFor(this.compilation.graph, name, value);
    } catch (error) {
      throw new WorkflowError([problemAt(this.compilation.plan.place, error)]);
    }
  }
}

/** @internal */
export function checkInputNames(inputs: Readonly<Record<string, Type>>, graph: Graph): void {
  const names = inputNodesOf(graph).map((node) => node.namedSubject);
  const stray = Object.keys(inputs).find((name) => !names.includes(name));
  if (stray === undefined) return;
  throw new ShohinError('unknown-input', `the workflow has no top-level input named ${stray}`, {
    hint: hintForName(stray, names),
  });
}

/** Reads and compiles a workflow. It throws a `WorkflowError` with every problem if the workflow cannot run. */
export async function loadWorkflow(source: WorkflowSource, options: LoadOptions = {}): Promise<Workflow> {
  const workflow = withInputs(await prepare(source, options), options);
  checkInputNames(options.inputs ?? {}, workflow.compilation.graph);
  return workflow;
}

function withInputs(prepared: Prepared, { properties, inputs = {} }: LoadOptions): Workflow {
  const typed = (name: string, declared: Type | undefined): Type | undefined => inputs[name] ?? declared;
  try {
    return new Workflow(prepared, { properties, inputType: typed });
  } catch (error) {
    // An input with no type may be an optional one, so it is fed only if the workflow cannot do without it.
    const needsInput = error instanceof WorkflowError && error.problems.some(({ code }) => code === 'input-count');
    if (!needsInput) throw error;
    return new Workflow(prepared, {
      properties,
      inputType: (name, declared) => everyInput(name, typed(name, declared)),
    });
  }
}
