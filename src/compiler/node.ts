import type { NodeDocument, WorkflowDocument } from '../document/document.js';
import { isOlderThan } from '../document/version.js';
import { childOf } from '../document/xml.js';
import type { PlanNode, PropertyValues } from '../runtime/plan.js';
import type { Place } from '../support/problem.js';
import type { Type } from '../dotnet/index.js';
import type { NodeXml, OperatorDefinition } from './define-operator.js';
import type { Properties } from './property.js';
import type { Role } from './roles.js';

const LONGEST_EXCERPT = 120;

export interface Link {
  readonly target: Node;
  /** Which input of the target this is, from 0. Undefined if it only says that a subject is declared before its use. */
  readonly index: number | undefined;
}

/** A workflow's nodes, with its includes expanded. */
export interface Graph {
  readonly nodes: Node[];
}

/** The lines of a document, split when the first message needs one. */
export class SourceText {
  private lines: string[] | undefined;

  constructor(readonly document: WorkflowDocument) {}

  placeAt(line: number, column: number, path: readonly string[]): Place {
    this.lines ??= this.document.text.split('\n');
    const text = this.lines[line - 1] ?? '';
    const from = text.length <= LONGEST_EXCERPT ? 0 : column - 1;
    const excerpt = text.slice(from, from + LONGEST_EXCERPT) + (text.length > from + LONGEST_EXCERPT ? '…' : '');
    return { file: this.document.file, line, column, path, excerpt };
  }
}

/** A node of one compilation. A file that is included twice gives two sets of these. */
export class Node implements PlanNode {
  successors: Link[] = [];
  /** Undefined if the operator is missing, or the file is at fault. */
  definition: OperatorDefinition | undefined;
  xml!: NodeXml;
  properties: Properties = {};
  values: PropertyValues = {};
  /** The workflow inside it, or the one that it includes. */
  graph: Graph | undefined;
  /** Whether it stands for something unknown, which may have any property and give anything. */
  isOpaque = false;
  /** The label that it had, if it has been given another operator. It then accepts a value for any property. */
  replacedLabel: string | undefined;
  /** The properties whose values decided the build. */
  readonly readAtBuild = new Set<string>();
  /** Set by the build; undefined for a node that gives no sequence. */
  outputType: Type | undefined;

  constructor(
    readonly id: string,
    readonly parent: Node | undefined,
    readonly text: SourceText,
    readonly source: NodeDocument,
  ) {}

  get disabled(): boolean {
    return this.source.disabled;
  }

  get role(): Role | undefined {
    return this.disabled ? undefined : this.definition?.role;
  }

  /** Whether its workflow's subjects belong to the workflow around it. */
  get sharesScope(): boolean {
    return this.role?.kind === 'group' || this.role?.kind === 'include';
  }

  get typeName(): string {
    return this.source.type?.name ?? this.source.element.name;
  }

  /** The name that the editor shows for it. */
  get label(): string {
    const { role, replacedLabel } = this;
    if (replacedLabel !== undefined) return replacedLabel;
    if (role?.kind === 'include') return includeLabel(String(this.values[role.pathProperty] ?? '')) || this.typeName;
    if (role?.kind === 'input' || this.source.wrapped) return this.typeName;
    const name = this.values.Name ?? childOf(this.source.element, 'Name')?.text;
    return typeof name === 'string' && name !== '' ? name : this.typeName;
  }

  get path(): string[] {
    return [...(this.parent?.path ?? []), this.label];
  }

  get place(): Place {
    return this.text.placeAt(this.source.line, this.source.column, this.path);
  }

  /** Whether it was written for an older Bonsai. A file that a newer one includes is run by that one's Bonsai. */
  savedBefore(release: string): boolean {
    return isOlderThan(this.text.document.version, release) && (this.parent?.savedBefore(release) ?? true);
  }

  /** The subject or input that it names, or '' for none. */
  get namedSubject(): string {
    const { role } = this;
    if (role === undefined || !('nameProperty' in role)) return '';
    this.readAtBuild.add(role.nameProperty);
    return (this.values[role.nameProperty] as string | null) ?? '';
  }
}

export function includeLabel(path: string): string {
  return path.replace(/\.bonsai$/i, '').replace(/^.*[\\/]|^[^\\/]{2,}:(.*\.)?/, '');
}

/** Every node at every depth, each before those inside it. */
export function* descendants(graph: Graph | undefined): Generator<Node> {
  for (const node of graph?.nodes ?? []) {
    yield node;
    yield* descendants(node.graph);
  }
}

/** The nodes whose subjects a workflow sees as its own: its groups and includes are opened, and no others. */
export function nodesInScope(graph: Graph): Node[] {
  return graph.nodes.flatMap((node) => (node.sharesScope && node.graph ? nodesInScope(node.graph) : [node]));
}
