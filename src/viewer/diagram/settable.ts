import { allExposed, targetsOf, type Target } from '../../compiler/externalized.js';
import { descendants, type Graph, type Node } from '../../compiler/node.js';
import { asGiven, asHeld } from '../../compiler/property.js';
import { readProperty } from '../../compiler/read-value.js';
import { childOf } from '../../document/xml.js';
import { showValue } from '../../dotnet/show-value.js';
import type { PropertyValues } from '../../runtime/plan.js';
import { ShohinError } from '../../support/errors.js';
import type { NamedValue } from '../drawing/diagram.js';

/** For each node, the properties that need not hold what its file says: those that are externalized or mapped. */
export function settableProperties(graph: Graph): Map<Node, Set<string>> {
  const nodes = [...descendants(graph)];
  const graphs = [graph, ...nodes.flatMap((node) => node.graph ?? [])];
  const targets = [...graphs.flatMap(allExposed).flatMap((exposed) => exposed.targets), ...nodes.flatMap(mappedBy)];
  const settable = new Map<Node, Set<string>>();
  for (const { node, name } of targets) settable.set(node, (settable.get(node) ?? new Set<string>()).add(name));
  return settable;
}

function mappedBy({ role, source, successors }: Node): Target[] {
  try {
    const mapped = role?.kind === 'attachment' ? (role.maps?.(source.element) ?? []) : [];
    return mapped.flatMap(({ name }) => successors.flatMap(({ target }) => targetsOf(target, name)));
  } catch (error) {
    // A workflow that maps to a property which is not there is still drawn.
    if (error instanceof ShohinError) return [];
    throw error;
  }
}

/** Those of a node's `values` that are not what its own file says. */
export function givenValues(node: Node, values: Readonly<PropertyValues>, names: Iterable<string>): NamedValue[] {
  return [...names].flatMap((name): NamedValue[] => {
    const property = node.properties[name];
    if (property === undefined) return [];
    try {
      const element = childOf(node.source.element, name);
      const written = element === undefined ? property.default : asHeld(property, readProperty(property, element));
      const [text, inFile] = [values[name], written].map((value) => showValue(property.type, asGiven(property, value)));
      return text === inFile ? [] : [[name, text]];
    } catch {
      // A value that cannot be read or shown is for `check` to report.
      return [];
    }
  });
}
