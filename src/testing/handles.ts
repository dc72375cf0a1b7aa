import { describeProperties, type WorkflowProperty } from '../api/workflow.js';
import { descendants, type Node } from '../compiler/node.js';
import type { Type } from '../dotnet/index.js';
import type { CutLoose } from './cut-loose.js';
import { lastingSelectorFor } from './selector.js';
import { inputsAmong } from './suggestions.js';

/** What a test can drive and read, by the keys that it would use. */
export interface Handles {
  readonly devices: readonly string[];
  readonly sources: readonly { readonly key: string; readonly type: Type }[];
  readonly sinks: readonly string[];
  readonly subjects: readonly { readonly name: string; readonly type: Type }[];
  readonly properties: readonly WorkflowProperty[];
}

export function handlesOf({ compilation: { graph, plan }, stubs: all }: CutLoose): Handles {
  const stubs = new Map([...all].filter(([, { isUnused }]) => !isUnused));
  const fed = inputsAmong([...descendants(graph)]);
  const devices = [...stubs.keys()].filter((node) => stubs.get(node)!.simulation?.handle !== undefined);
  const others = [...stubs.keys()].filter((node) => !devices.includes(node) && stubs.get(node)!.as !== 'subject');
  const isSink = (node: Node): boolean =>
    fed.has(node) && (stubs.get(node)!.as === 'sink' || node.definition?.kind === 'sink');
  const subjects = [...plan.inputs, ...plan.scope.slots].filter(({ name }) => name !== '');
  // A subject hides a stand-in of the same name.
  const keyOf = (node: Node): string => {
    const key = lastingSelectorFor(node, others);
    return subjects.some(({ name }) => name === key) ? `${key}:${node.source.line}` : key;
  };
  // The ones further down a chain of missing nodes are reached by their keys too, but a list of them all is no help.
  const isHeard = (node: Node): boolean => node.successors.some(({ target }) => !stubs.has(target));
  const sources = others.filter((node) => !isSink(node) && node.outputType !== undefined && isHeard(node));
  return {
    devices: devices.map((node) => lastingSelectorFor(node, devices)),
    sources: sources.map((node) => ({ key: keyOf(node), type: node.outputType! })),
    sinks: others.filter(isSink).map(keyOf),
    subjects,
    properties: describeProperties(graph),
  };
}
