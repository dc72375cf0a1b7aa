import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { sameType, Types } from '../dotnet/index.js';
import type { Graph, Node } from './node.js';
import type { Property } from './property.js';
import type { ExternalizedProperty } from './roles.js';

const ANY_PROPERTY: Property = { type: Types.Dynamic, default: null, description: '' };

/** One property of one node. */
export interface Target {
  readonly node: Node;
  readonly name: string;
  readonly property: Property;
}

/** A property of a workflow. It has no targets if it leads only to nodes that are disabled or missing. */
export interface Exposed {
  readonly name: string;
  readonly description: string | undefined;
  readonly targets: readonly Target[];
}

type Externalized = ReadonlyMap<string, ExternalizedProperty & { readonly node: Node }>;

/** A graph is asked once for each of its properties, and its mappings do not change once it is resolved. */
const EXTERNALIZED = new WeakMap<Graph, Externalized>();

/** By the name that it is exposed as. Of two with one name, the first counts. */
function externalizedIn(graph: Graph): Externalized {
  if (EXTERNALIZED.has(graph)) return EXTERNALIZED.get(graph)!;
  const found = new Map<string, ExternalizedProperty & { readonly node: Node }>();
  for (const node of graph.nodes) {
    if (node.role?.kind !== 'attachment') continue;
    for (const property of node.role.externalizes?.(node.source.element) ?? []) {
      if (!found.has(property.exposedAs)) found.set(property.exposedAs, { node, ...property });
    }
  }
  EXTERNALIZED.set(graph, found);
  return found;
}

export function exposedNames(graph: Graph | undefined): string[] {
  return graph === undefined ? [] : [...externalizedIn(graph).keys()];
}

export function findExposed(graph: Graph, exposedAs: string): Exposed | undefined {
  const found = externalizedIn(graph).get(exposedAs);
  if (found === undefined) return undefined;
  const { node, name, description } = found;
  const reached = node.successors.map(({ target }) => findOn(target, name));
  const targets = reached.flatMap((each) => each?.targets ?? []);
  return {
    name: exposedAs,
    description: description ?? reached.find((each) => each?.description)?.description,
    targets,
  };
}

export function allExposed(graph: Graph): Exposed[] {
  return exposedNames(graph).map((name) => findExposed(graph, name)!);
}

/** Bonsai offers a workflow property only if all that it leads to are of one type; a mapping can still set the others. */
export function isSettable({ targets }: Exposed): boolean {
  const known = targets.map(({ property }) => property.type).filter((type) => type.kind !== 'dynamic');
  return known.every((type) => sameType(type, known[0]));
}

/** The name under which `properties` has the one that a file calls `name`. */
export function ownName(node: Node, name: string): string | undefined {
  if (Object.hasOwn(node.properties, name)) return name;
  return Object.keys(node.properties).find((own) => node.properties[own].aliases?.includes(name));
}

/** A property of the workflow inside the node, or else of the node itself. */
function findOn(node: Node, name: string): Exposed | undefined {
  const exposed = node.graph && findExposed(node.graph, name);
  if (exposed !== undefined) return exposed;
  const targets = ownTargets(node, name);
  return targets && { name, description: undefined, targets };
}

function ownTargets(node: Node, name: string): readonly Target[] | undefined {
  if (node.disabled || node.isOpaque) return [];
  const own =
    ownName(node, name) ?? Object.keys(node.properties).find((key) => key.toLowerCase() === name.toLowerCase());
  if (own !== undefined) return [{ node, name: own, property: node.properties[own] }];
  const takesAny = node.replacedLabel !== undefined || node.definition?.lacking !== undefined;
  return takesAny ? [{ node, name, property: ANY_PROPERTY }] : undefined;
}

/** What setting `name` on `node` sets in the end. */
export function targetsOf(node: Node, name: string): readonly Target[] {
  const targets = findOn(node, name)?.targets;
  if (targets !== undefined) return targets;
  const names = node.graph === undefined ? Object.keys(node.properties) : exposedNames(node.graph);
  throw new ShohinError('unknown-property', `${node.label} (line ${node.source.line}) has no property ${name}`, {
    hint: hintForName(name, names),
  });
}
