import type { Node } from '../compiler/node.js';
import { matcher, selectorFor } from './selector.js';
import { isSink, resemblesSubject } from './unknown-nodes.js';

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
  const wanted = new Set([...missing, ...all.filter((node) => node.isOpaque || node.definition?.lacking)]);
  const groups = new Map<string, Node[]>();
  for (const node of missing) {
    const selector = [...groups.keys()].find((each) => matcher(each)(node)) ?? selectorFor(node, all, wanted);
    groups.set(selector, [...(groups.get(selector) ?? []), node]);
  }
  const inputs = inputsAmong(all);
  const names = new Set<string>();
  const replacementFor = (nodes: readonly Node[]): string => {
    const [first] = nodes;
    if (first.definition === undefined && resemblesSubject(first)) return "{ operator: 'BehaviorSubject' }";
    let name = first.label;
    for (let count = 2; names.has(name); count++) name = `${first.label}${count}`;
    names.add(name);
    // A bare name passes its input on, which would be an echo from anything but a sink.
    const isPlain = nodes.every((node) => isSink(node) || !inputs.has(node));
    return isPlain ? quoted(name) : `{ source: ${quoted(name)}, record: ${quoted(`${name}Input`)} }`;
  };
  return Array.from(
    groups,
    ([selector, nodes]) => `${/^[a-z]\w*$/i.test(selector) ? selector : quoted(selector)}: ${replacementFor(nodes)}`,
  );
}
