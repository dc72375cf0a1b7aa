import type { Node } from '../compiler/node.js';
import { isDynamic } from '../dotnet/index.js';
import { matcher, selectorFor } from './selector.js';

const quoted = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

/** The nodes that give their elements to another, by that other. */
export function inputsAmong(nodes: readonly Node[]): Map<Node, Node[]> {
  const inputs = new Map<Node, Node[]>();
  for (const node of nodes) {
    if (node.role?.kind === 'attachment' && node.role.passes === undefined) continue;
    for (const { target } of node.successors) inputs.set(target, [...(inputs.get(target) ?? []), node]);
  }
  return inputs;
}

/** The entries of a `replace` for the `missing` nodes, with which the workflow builds. `all` are the file's nodes. */
export function suggestReplacements(missing: readonly Node[], all: readonly Node[]): string[] {
  // What is missing elsewhere in the file may as well be matched too.
  const wanted = new Set([...missing, ...all.filter(({ isOpaque }) => isOpaque)]);
  const groups = new Map<string, Node[]>();
  for (const node of missing) {
    const selector = [...groups.keys()].find((each) => matcher(each)(node)) ?? selectorFor(node, all, wanted);
    groups.set(selector, [...(groups.get(selector) ?? []), node]);
  }
  const inputs = inputsAmong(all);
  // A sink would hand on its input's type, where the nodes after it expect whatever the missing one gives.
  const changesType = (node: Node): boolean =>
    node.successors.length > 0 &&
    (inputs.get(node) ?? []).some(({ outputType }) => outputType && !isDynamic(outputType));

  const names = new Set<string>();
  const replacementFor = (nodes: readonly Node[]): string => {
    const [{ label, source, typeName, definition }] = nodes;
    if (definition === undefined && !source.wrapped && /Subject/.test(typeName))
      return "{ operator: 'BehaviorSubject' }";
    if (nodes.some(changesType)) return '(value) => value';
    let name = label;
    for (let count = 2; names.has(name); count++) name = `${label}${count}`;
    names.add(name);
    return quoted(name);
  };
  return Array.from(
    groups,
    ([selector, nodes]) => `${/^[a-z]\w*$/i.test(selector) ? selector : quoted(selector)}: ${replacementFor(nodes)}`,
  );
}
