import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Compilation } from '../../compiler/compile.js';
import type { OperatorDefinition } from '../../compiler/define-operator.js';
import { descendants, type Node } from '../../compiler/node.js';
import { realPathOf } from '../../support/file-identity.js';
import type { EdgeDocument, GraphDocument, NodeDocument, WorkflowDocument } from '../../document/document.js';
import { fullNameOf, type TypeName } from '../../document/type-name.js';
import type { Diagram, DiagramNode, Inclusion, NodeKind } from '../drawing/diagram.js';
import { wordsFor } from './labels.js';
import { writtenProperties } from './properties.js';
import { givenValues, settableProperties } from './settable.js';
import { subjectUses } from './subjects.js';

/** The workflow as its files have it, disabled and faulty parts too, with what the compiler learnt of each node. */
export function diagramOf({ document, graph }: Pick<Compilation, 'document' | 'graph'>): Diagram {
  const compiled = new Map([...descendants(graph)].map((node) => [node.id, node]));
  const definitions = new Map<string, OperatorDefinition>();
  for (const { source, definition } of compiled.values()) {
    if (definition !== undefined) definitions.set(operatorName(source.type), definition);
  }

  const [subjects, settable] = [subjectUses(graph), settableProperties(graph)];

  function describeGraph({ nodes, edges }: GraphDocument, prefix: string, file: string): Diagram {
    const isMapping = ({ from }: EdgeDocument): boolean => {
      const role = definitions.get(operatorName(nodes[from].type))?.role;
      return role?.kind === 'attachment' && role.passes === undefined;
    };
    const fed = new Set(edges.filter((edge) => !isMapping(edge)).map(({ to }) => to));
    const feeding = new Set(edges.map(({ from }) => from));
    const described = nodes.map((source, position) =>
      describeNode(source, `${prefix}${position}`, file, guessKind(source, fed.has(position), feeding.has(position))),
    );
    return {
      nodes: described,
      edges: edges.map((edge) => ({ from: edge.from, to: edge.to, input: edge.index, isMapping: isMapping(edge) })),
    };
  }

  function describeNode(source: NodeDocument, id: string, file: string, guessedKind: NodeKind): DiagramNode {
    const node = compiled.get(id);
    const operator = operatorName(source.type);
    const definition = definitions.get(operator);
    const typeName = source.type?.name ?? source.element.name;
    const properties = writtenProperties(source.element, source.graph !== undefined);
    const included = node?.role?.kind === 'include' ? node.graph?.nodes[0]?.text.document : undefined;
    const inside = included?.graph ?? source.graph;
    const isBareSubject = definition?.role?.kind === 'declares-subject' && guessedKind === 'source';
    const given = node && settable.has(node) ? givenValues(node, node.values, settable.get(node)!) : undefined;
    const { label, caption } = wordsFor(typeName, source.wrapped, [...properties, ...(given ?? [])]);
    return {
      id,
      label,
      caption,
      typeName,
      operator,
      kind: inside ? 'nested' : isBareSubject ? 'source' : (definition?.kind ?? guessedKind),
      disabled: source.disabled,
      missing: isMissing(node),
      summary: definition?.summary,
      outputType: node?.outputType?.name,
      place: `${file}:${source.line}`,
      properties,
      given,
      subject: node && subjects.get(node),
      include: inclusionOf(source, definition, node, included),
      inside: inside && {
        ...describeGraph(inside, `${id}/`, included ? basename(included.file) : file),
        description: included?.description,
      },
    };
  }

  return { ...describeGraph(document.graph, '', basename(document.file)), description: document.description };
}

function inclusionOf(
  source: NodeDocument,
  definition: OperatorDefinition | undefined,
  node: Node | undefined,
  included: WorkflowDocument | undefined,
): Inclusion | undefined {
  const role = definition?.role;
  const path = role?.kind === 'include' ? source.element.attributes.get(role.pathProperty) : undefined;
  if (!path) return undefined;
  if (node === undefined || node.disabled) return { path, state: 'disabled' };
  if (node.graph === undefined) return { path, state: 'unread' };
  const file = included && resolve(included.file);
  // A page is passed around, so it holds no path of the machine that made it.
  const fileKey = file && existsSync(file) ? createHash('sha1').update(realPathOf(file)).digest('base64') : undefined;
  return { path, state: 'read', fileKey };
}

function isMissing(node: Node | undefined): boolean {
  if (node === undefined || node.disabled) return false;
  return node.definition === undefined || (node.role?.kind === 'include' && node.isOpaque);
}

function operatorName(type: TypeName | undefined): string {
  if (type === undefined) return '';
  const args = type.args.length === 0 ? '' : `<${type.args.map(operatorName).join(', ')}>`;
  return fullNameOf(type) + args + '[]'.repeat(type.arrayDepth);
}

/** For an operator that is not here, only its place in the graph can tell. */
function guessKind({ type }: NodeDocument, isFed: boolean, feeds: boolean): NodeKind {
  if (type?.name === 'IncludeWorkflow') return 'nested';
  return !isFed ? 'source' : feeds ? 'transform' : 'sink';
}
