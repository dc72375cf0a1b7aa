import type { WorkflowDocument } from '../document/document.js';
import type { Plan, Step, SubjectSlot } from '../runtime/plan.js';
import { Subject } from '../runtime/subjects.js';
import type { Place, Problem } from '../support/problem.js';
import { Types, type Type } from '../dotnet/index.js';
import { GraphBuilder, inputNodesOf, type Build } from './build-graph.js';
import type { Graph, Node } from './node.js';
import { Report, type Missing } from './report.js';
import { LimitReached, Resolver, type ResolveOptions } from './resolve.js';
import { Scope } from './scope.js';
import { settingsFor, type Setting } from './settings.js';
import type { Sources } from './sources.js';
import { linkSubjects } from './subject-links.js';

export interface CompileOptions extends Pick<ResolveOptions, 'replace'> {
  /** Values for externalized properties. */
  readonly properties?: Readonly<Record<string, unknown>>;
  /** Where a relative path in `properties` starts, if not at the workflow's folder. */
  readonly pathsFrom?: string;
  /**
   * The type that a program will feed to a top-level input, given its name and the type that the file declares.
   * Without one, the input gives nothing, as in Bonsai.
   */
  readonly inputType?: (name: string, declared: Type | undefined) => Type | undefined;
  /** Picks the graph to build, once properties are set. It may be one inside the workflow's. */
  readonly select?: (graph: Graph) => Graph;
  /** Declares subjects around the graph, for it to use. */
  readonly surround?: (scope: Scope) => void;
}

export interface Compilation {
  readonly document: WorkflowDocument;
  readonly graph: Graph;
  /** It can be run only if there are no errors and no operator is missing. */
  readonly plan: Plan;
  readonly errors: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly missing: readonly Missing[];
}

/** Builds a workflow from gathered sources. It runs nothing, and reports every problem instead of throwing. */
export function compile(document: WorkflowDocument, sources: Sources, options: CompileOptions = {}): Compilation {
  const place: Place = { file: document.file, line: 1, column: 1, path: [] };
  const { graph: whole, report } = resolveWithProperties(document, sources, options, place);
  for (const warning of sources.packageWarnings) report.warning(place, warning);

  const graph = options.select?.(whole) ?? whole;
  const build: Build = {
    report,
    subjectLinks: linkSubjects(graph),
    shared: new Map(),
    graph: (inner, inputs, scope) => new GraphBuilder(build, inner, inputs, scope).finish(),
  };
  const scope = new Scope(graph);
  options.surround?.(scope);
  const inputs = inputNodesOf(graph).map((node) => declareInput(node, scope, options));
  const steps = inputs.map((slot): Step | undefined => slot && { type: slot.type, depth: 0, instantiate: slot.in });
  const plan: Plan = {
    place,
    folder: sources.options.folder,
    output: build.graph(graph, steps, scope),
    scope: scope.subjects,
    inputs: inputs.filter((slot) => slot !== undefined),
  };
  const [errors, warnings] = [report.errors, report.warnings].map(inFileOrder);
  return { document, graph, plan, errors, warnings, missing: report.missing };
}

function inFileOrder(problems: readonly Problem[]): Problem[] {
  const files = [...new Set(problems.map(({ file }) => file))];
  return problems.toSorted((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line);
}

function declareInput(node: Node, scope: Scope, { inputType }: CompileOptions): SubjectSlot | undefined {
  const name = node.namedSubject;
  const type = inputType?.(name, node.xml.typeArgument(0));
  if (type === undefined) return undefined;
  return { ...scope.declare({ name: '', type, isSource: true }, () => new Subject()), name };
}

/** An `inputType` that feeds every input. */
export const everyInput = (_: string, declared: Type | undefined): Type => declared ?? Types.Dynamic;

function resolveWithProperties(
  document: WorkflowDocument,
  sources: Sources,
  options: CompileOptions,
  place: Place,
  includePaths: Map<string, string> = new Map(),
): { graph: Graph; report: Report } {
  const report = new Report();
  let graph: Graph;
  try {
    graph = new Resolver(sources, report, { includePaths, replace: options.replace }).resolve(document);
  } catch (error) {
    if (error instanceof LimitReached) return { graph: { nodes: [] }, report };
    throw error;
  }
  const settings = Object.entries(options.properties ?? {}).flatMap(([name, value]): Setting[] => {
    try {
      return settingsFor(graph, name, value, options.pathsFrom);
    } catch (error) {
      report.error(place, error);
      return [];
    }
  });
  const redirected = settings.filter(({ node }) => node.role?.kind === 'include' && !includePaths.has(node.id));
  if (redirected.length > 0) {
    for (const { node, value } of redirected) includePaths.set(node.id, String(value ?? ''));
    return resolveWithProperties(document, sources, options, place, includePaths);
  }
  for (const { node, name, value } of settings) node.values[name] = value;
  return { graph, report };
}
