import type { Run } from '../../api/run.js';
import { describeProperties } from '../../api/workflow.js';
import { showValue } from '../../dotnet/show-value.js';
import type { Node } from '../../compiler/node.js';
import { targetsOfProperty } from '../../compiler/settings.js';
import { ShohinError } from '../../support/errors.js';
import { nonNullable, type Type } from '../../dotnet/index.js';
import type { LiveProperty } from '../protocol.js';

const MOST_CHOICES = 40;

function choicesOf(type: Type): string[] | undefined {
  const { kind, traits } = nonNullable(type);
  const named = traits.enumeration?.flags === false ? traits.enumeration.members.map(([name]) => name) : undefined;
  const choices = kind === 'boolean' ? ['True', 'False'] : named;
  if (choices === undefined || choices.length > MOST_CHOICES) return undefined;
  return type.kind === 'nullable' ? ['', ...choices] : choices;
}

/** The properties that `-p` could set on the workflow, or on one group in it. The result reads their values. */
export function propertiesOf({ compilation, execution }: Run, group?: Node): () => LiveProperty[] {
  const graph = group === undefined ? compilation.graph : group.graph;
  const readers = describeProperties(graph ?? { nodes: [] }).flatMap(
    ({ name: own, type, description, decidesBuild }) => {
      const name = [...(group?.path ?? []), own].join('.');
      try {
        const [target] = targetsOfProperty(compilation.graph, name);
        if (target === undefined) return [];
        const fixed = { name, type: type.name, description, choices: choicesOf(type), isFixed: decidesBuild };
        return [() => ({ ...fixed, value: showValue(type, execution.nodeRun(target.node).properties[target.name]) })];
      } catch (error) {
        // No name reaches it: two groups share theirs, or it leads to properties of different types.
        if (error instanceof ShohinError) return [];
        throw error;
      }
    },
  );
  return () => readers.map((read) => read());
}
