import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { sameType, Types } from '../dotnet/index.js';
import type { Graph, Node } from './node.js';
import type { Property } from './property.js';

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

function* externalizedIn(
  graph: Graph,
): Generator<{ node: Node; name: string; exposedAs: string; description?: string }> {
  for (const node of graph.nodes) {
    if (node.role?.kind !== 'attachment') continue;
    for (const property of node.role.externalizes?.(node.source.element) ?? []) yield { node, ...property };
  }
}

export function exposedNames(graph: Graph | undefined): string[] {
  return graph === undefined ? [] : [...externalizedIn(graph)].map(({ exposedAs }) => exposedAs);
}

export function findExposed(graph: Graph, exposedAs: string): Exposed | undefined {
  for (const { node, name, description, ...property } of externalizedIn(graph)) {
    if (property.exposedAs !== exposedAs) continue;
    const targets = node.successors.flatMap(({ target }) => findTargets(target, name) ?? []);
    const inner = node.successors.map(({ target }) => target.graph && findExposed(target.graph, name)?.description);
    return { name: exposedAs, description: description ?? inner.find(Boolean), targets };
  }
  return undefined;
}

export function allExposed(graph: Graph): Exposed[] {
  return [...new Set(exposedNames(graph))].map((name) => findExposed(graph, name)!);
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

function findTargets(node: Node, name: string): readonly Target[] | undefined {
  if (node.disabled) return [];
  const exposed = node.graph && findExposed(node.graph, name);
  if (exposed !== undefined) return exposed.targets;
  if (node.isOpaque) return [];
  const own =
    ownName(node, name) ?? Object.keys(node.properties).find((key) => key.toLowerCase() === name.toLowerCase());
  if (own !== undefined) return [{ node, name: own, property: node.properties[own] }];
  const takesAny = node.replacedLabel !== undefined || node.definition?.lacking !== undefined;
  return takesAny ? [{ node, name, property: ANY_PROPERTY }] : undefined;
}

/** What setting `name` on `node` sets in the end. */
export function targetsOf(node: Node, name: string): readonly Target[] {
  const targets = findTargets(node, name);
  if (targets !== undefined) return targets;
  const names = node.graph === undefined ? Object.keys(node.properties) : exposedNames(node.graph);
  throw new ShohinError('unknown-property', `${node.label} (line ${node.source.line}) has no property ${name}`, {
    hint: hintForName(name, names),
  });
}
