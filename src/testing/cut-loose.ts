import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { assembliesIn, isPart } from '../api/parts.js';
import type { Prepared } from '../api/prepare.js';
import { checkInputNames } from '../api/workflow.js';
import { WorkflowError } from '../api/workflow-error.js';
import { inputNodesOf } from '../compiler/build-graph.js';
import type { Catalog } from '../compiler/catalog.js';
import { compile, everyInput, type Compilation, type CompileOptions } from '../compiler/compile.js';
import type { OperatorDefinition } from '../compiler/define-operator.js';
import { findExposed } from '../compiler/externalized.js';
import { descendants, type Graph, type Node } from '../compiler/node.js';
import { settingsFor } from '../compiler/settings.js';
import { problemAt } from '../support/problem.js';
import type { Type } from '../dotnet/index.js';
import type { Replacements } from './replacements.js';
import { resemblesSubject } from './unknown-nodes.js';
import { ambiguous, matcher, noSuchNode, outermost, selectorFor } from './selector.js';
import type { Stub, Stubs } from './stubs/stubs.js';
import { makeSubjects, undeclaredNames, type MadeSubject, type SubjectOptions } from './surroundings.js';
import { checkRunnable } from './unrunnable.js';

export interface Cut {
  readonly only?: string;
  /** Whether the file is a part for others to include, and so may use subjects that it does not declare. */
  readonly isFragment: boolean | undefined;
  readonly replacements: Replacements;
  readonly properties: Readonly<Record<string, unknown>>;
  readonly pathsFrom?: string;
  readonly inputs?: Readonly<Record<string, Type>>;
  /** If not, a top-level input gives nothing, as in Bonsai. */
  readonly feedsInputs: boolean;
  readonly subjects?: Readonly<Record<string, SubjectOptions>>;
  /** For the nodes that no replacement takes. */
  readonly stubs: Stubs | undefined;
}

export interface CutLoose {
  readonly compilation: Compilation;
  readonly made: readonly MadeSubject[];
  readonly stubs: ReadonlyMap<Node, Stub>;
}

/**
 * Builds what is to be tested, with the subjects and inputs that it needs around it. The whole file is built first,
 * faults and all, to learn what those are.
 */
export function cutLoose(prepared: Prepared, cut: Cut): CutLoose {
  const { document, sources } = prepared;
  const { only, replacements, pathsFrom, inputs = {}, subjects = {}, stubs } = cut;
  const replace = (node: Node): OperatorDefinition | 'keep' =>
    replacements.choose(node) ?? stubs?.choose(node) ?? 'keep';
  const build = (options: CompileOptions): Compilation => {
    const inputType = cut.feedsInputs ? options.inputType : undefined;
    const compilation = compile(document, sources, { ...options, inputType, replace, pathsFrom });
    return stubs?.learnFrom(compilation) ? build(options) : compilation;
  };
  const survey = build({
    properties: cut.properties,
    inputType: (name, declared) => everyInput(name, only === undefined ? (inputs[name] ?? declared) : declared),
    // The part's own properties can name the subjects that it uses.
    select: (whole) => (setOwnProperties(findPart(whole, only, false), cut.properties), whole),
  });
  if (survey.graph.nodes.length === 0 && survey.errors.length > 0) throw new WorkflowError(survey.errors);
  replacements.checkAllMatched(survey.graph);
  stubs?.survey(survey.graph);
  const part = findPart(survey.graph, only, true);
  const graph = part?.graph ?? survey.graph;
  const inputNodes = inputNodesOf(graph);
  checkInputNames(inputs, graph);

  // A replaced group, include or kind of subject may be where a subject was declared.
  const hasLostGroup = [...descendants(graph)].some((node) => mayHaveDeclared(node, sources.catalog));
  const makesAll = part !== undefined || (cut.isFragment ?? looksLikePart(prepared, survey)) || hasLostGroup;
  const names = undeclaredNames(graph).filter((name) => makesAll || Object.hasOwn(subjects, name));
  const made = makeSubjects(names, survey.graph, part, subjects);

  let whole!: Graph;
  let selected: Node | undefined;
  const options: CompileOptions = {
    properties: Object.fromEntries(Object.entries(cut.properties).filter(([name]) => !isOwnProperty(part, name))),
    inputType: (name, declared) =>
      inputs[name] ?? inputNodes.find((node) => node.namedSubject === name)?.outputType ?? declared,
    select: (resolved) => {
      whole = resolved;
      selected = [...descendants(whole)].find(({ id }) => id === part?.id);
      setOwnProperties(selected, cut.properties);
      return selected?.graph ?? whole;
    },
    surround: (scope) =>
      made.forEach(({ name, type, create }) => scope.declare({ name, type, isSource: true }, create)),
  };
  const compilation = checkRunnable(build(options), whole, selected);
  return { compilation, made, stubs: stubs?.within(compilation.graph) ?? new Map() };
}

function looksLikePart(prepared: Prepared, survey: Compilation): boolean {
  const path = resolve(prepared.document.file);
  return inputNodesOf(survey.graph).length > 0 || (existsSync(path) && isPart(path, survey, assembliesIn([prepared])));
}

function mayHaveDeclared(node: Node, catalog: Catalog): boolean {
  if (node.replacedLabel === undefined) return false;
  const original = node.source.type && catalog.findOperator(node.source.type);
  if (original === undefined)
    return resemblesSubject(node) || (!node.source.wrapped && node.source.graph !== undefined);
  return ['group', 'include', 'declares-subject'].some((kind) => kind === original.role?.kind);
}

function findPart(whole: Graph, only: string | undefined, mustExist: boolean): Node | undefined {
  if (only === undefined) return undefined;
  const parts = [...descendants(whole)].filter(({ graph, disabled }) => graph !== undefined && !disabled);
  const found = outermost(parts.filter(matcher(only)));
  if (found.length === 1 || !mustExist) return found[0];
  if (found.length === 0) throw noSuchNode('only', only, parts);
  const inside = (node: Node): Set<Node> => new Set([node, ...descendants(node.graph)]);
  throw ambiguous(
    `only: '${only}'`,
    found.map((node) => selectorFor(node, parts, inside(node))),
  );
}

const isOwnProperty = (part: Node | undefined, name: string): boolean =>
  part !== undefined && findExposed(part.graph!, name) !== undefined;

function setOwnProperties(part: Node | undefined, properties: Cut['properties']): void {
  for (const [name, given] of Object.entries(properties).filter(([name]) => isOwnProperty(part, name))) {
    try {
      for (const { node, name: own, value } of settingsFor(part!.graph!, name, given)) node.values[own] = value;
    } catch (error) {
      throw new WorkflowError([problemAt(part!.place, error)]);
    }
  }
}
