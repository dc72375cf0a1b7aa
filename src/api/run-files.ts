import { descendants, type Graph, type Node } from '../compiler/node.js';
import type { Execution } from '../runtime/execution.js';
import type { RunFiles } from '../runtime/run-files.js';
import { absolutePath, respelled } from '../support/paths.js';

function pathPropertiesOf(node: Node): { node: Node; name: string }[] {
  if (node.disabled || node.definition?.effects?.includes('file') !== true) return [];
  return Object.keys(node.properties).flatMap((name) => (node.properties[name].path ? [{ node, name }] : []));
}

/** Lists the files that the workflow's nodes name at the time of asking. */
export function namedFiles(graph: Graph, execution: Execution): RunFiles['named'] {
  let properties: { node: Node; name: string }[] | undefined;
  const { listings } = execution.files;
  return function* () {
    for (const { node, name } of (properties ??= [...descendants(graph)].flatMap(pathPropertiesOf))) {
      const written = execution.nodeRun(node).properties[name];
      if (typeof written !== 'string' || written === '') continue;
      yield {
        node,
        path: respelled(absolutePath(execution.plan.folder, written), (folder, entry) => listings.find(folder, entry)),
      };
    }
  };
}
