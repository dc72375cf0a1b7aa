import type { GraphDocument, WorkflowDocument } from '../document/document.js';
import type { TypeName } from '../document/type-name.js';
import type { XmlElement } from '../document/xml.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { MAX_NESTING, MAX_NODES } from '../support/limits.js';
import { hintForName, nearestName } from '../support/nearest.js';
import { WINDOWS_DRIVE } from '../support/paths.js';
import { problemInFile, type Place } from '../support/problem.js';
import type { OperatorDefinition } from './define-operator.js';
import { exposedNames, findExposed, isSettable, ownName, type Target } from './externalized.js';
import { Node, SourceText, type Graph } from './node.js';
import { ElementTypes, propertiesOf } from './node-xml.js';
import { orderNodes } from './order.js';
import { readProperty } from './read-value.js';
import type { Report } from './report.js';
import type { Sources } from './sources.js';

/** Children that belong to the file format or to the editor, and are no operator's properties. */
const STRUCTURAL_CHILDREN: ReadonlySet<string> = new Set(['Workflow', 'PropertyMappings', 'Type', 'TypeMapping']);

export interface ResolveOptions {
  /** Other paths for some includes, by node id. */
  readonly includePaths?: ReadonlyMap<string, string>;
  /** Gives a node another operator, or, for 'keep', the file's. A replaced node's insides are not read. */
  readonly replace?: (node: Node) => OperatorDefinition | 'keep';
}

/** Past a limit, nothing more of the workflow is looked at. */
export class LimitReached extends Error {}

/** Finds each node's operator, reads its properties and expands includes. */
export class Resolver {
  private nodeCount = 0;
  private readonly reportedFaults = new Set<unknown>();
  private readonly including: WorkflowDocument[] = [];
  private readonly texts = new Map<WorkflowDocument, SourceText>();

  constructor(
    private readonly sources: Sources,
    private readonly report: Report,
    private readonly options: ResolveOptions = {},
  ) {}

  resolve(document: WorkflowDocument, parent?: Node, depth = 0): Graph {
    if (!this.texts.has(document)) this.texts.set(document, new SourceText(document));
    for (const fault of document.faults) this.report.add(this.report.errors, problemInFile(document.file, fault));
    this.including.push(document);
    const graph = this.resolveGraph(document.graph, this.texts.get(document)!, parent, depth);
    this.including.pop();
    return graph;
  }

  private resolveGraph(graph: GraphDocument, text: SourceText, parent: Node | undefined, depth: number): Graph {
    const prefix = parent === undefined ? '' : `${parent.id}/`;
    const nodes = graph.nodes.map((source, position) => new Node(`${prefix}${position}`, parent, text, source));
    for (const { from, to, index } of graph.edges) nodes[from].successors.push({ target: nodes[to], index });
    for (const node of nodes) {
      if (++this.nodeCount > MAX_NODES)
        this.refuse(node, `with its includes, the workflow has more than the limit of ${MAX_NODES} nodes`);
      if (depth > MAX_NESTING) this.refuse(node, `workflows are nested past the limit of ${MAX_NESTING} deep`);
      this.resolveNode(node, depth);
    }
    // Bonsai sorts the nodes as it reads them, and that order breaks the ties when it sorts again to build.
    const order = orderNodes(nodes, (node) => node.successors);
    if ('components' in order) return { nodes: [...new Set(order.components.flat())] };
    const names = [...order.cycle, order.cycle[0]].map((node) => node.label).slice(0, 12);
    this.report.error(order.cycle[0].place, new ShohinError('cycle', `the edges form a cycle: ${names.join(' → ')}`));
    if (parent !== undefined) parent.isOpaque = true;
    return { nodes: [] };
  }

  private refuse(node: Node, message: string): never {
    this.report.error({ ...node.place, path: node.path.slice(0, 3) }, new ShohinError('limit', message));
    throw new LimitReached();
  }

  private lacks(kind: 'operator' | 'type', name: TypeName, node: Node, reason?: string): void {
    if (!this.reportPackageFault(name, node))
      this.report.missingType(kind, name, node.place, reason ?? this.sources.reasonForLacking(name));
  }

  /** We have all of Bonsai.Core, so a name that is not in it is most likely misspelt. */
  private suspectedSlip({ assembly, namespace, name }: TypeName): string | undefined {
    const nearest = assembly === 'Bonsai.Core' ? nearestName(name, this.sources.catalog.namesIn(namespace)) : undefined;
    return nearest && `did you mean ${nearest}?`;
  }

  /** A module or a schema that cannot be loaded is reported once, at the first node that needed it. */
  private reportPackageFault({ namespace }: TypeName, node: Node): boolean {
    const fault = this.sources.packageFaults.get(namespace);
    if (fault === undefined) return false;
    if (!this.reportedFaults.has(fault)) this.report.error(node.place, fault);
    this.reportedFaults.add(fault);
    return true;
  }

  private resolveNode(node: Node, depth: number): void {
    const { type, element, graph } = node.source;
    const { catalog } = this.sources;
    const xml = new ElementTypes(element, type?.args ?? [], catalog, (kind, name) => this.lacks(kind, name, node));
    node.xml = xml;
    node.definition = type && catalog.findOperator(type);
    if (node.disabled) return;
    if (type !== undefined) this.reportPackageFault(type, node);
    if (node.role?.kind === 'include') {
      const { pathProperty } = node.role;
      node.values[pathProperty] = this.options.includePaths?.get(node.id) ?? element.attributes.get(pathProperty) ?? '';
    }

    const replacement = this.options.replace?.(node) ?? 'keep';
    if (replacement !== 'keep') {
      node.replacedLabel = node.label;
      node.definition = replacement;
    } else if (graph !== undefined) {
      node.graph = this.resolveGraph(graph, node.text, node, depth + 1);
    }
    if (node.definition === undefined) {
      node.isOpaque = true;
      return type && this.lacks('operator', type, node, this.suspectedSlip(type));
    }
    if (node.definition.lacking !== undefined) this.lacks('operator', type!, node, node.definition.lacking);
    try {
      node.properties = propertiesOf(node.definition, xml);
    } catch (error) {
      this.report.error(node.place, error);
      [node.definition, node.isOpaque] = [undefined, true];
      return;
    }
    if (node.role?.kind === 'include') this.include(node, node.role.pathProperty, depth);
    else this.readProperties(node, xml);
  }

  private readProperties(node: Node, xml: ElementTypes): void {
    for (const [name, property] of Object.entries(node.properties)) node.values[name] = property.default;
    for (const child of node.source.element.children) {
      const name = ownName(node, child.name);
      if (name !== undefined) {
        this.assign({ node, name, property: node.properties[name] }, child, node);
      } else if (
        !STRUCTURAL_CHILDREN.has(child.name) &&
        !xml.consulted.has(child.name) &&
        node.role?.kind !== 'attachment'
      ) {
        this.warnIgnored(node, child, Object.keys(node.properties));
      }
    }
  }

  private assign({ node, name, property }: Target, element: XmlElement, writtenIn: Node): void {
    if (property.saved === false) return;
    try {
      node.values[name] = readProperty(property, element);
      Object.assign(node.values, property.implies?.(node.values[name]));
    } catch (error) {
      const hint = error instanceof ShohinError ? error.hint : undefined;
      const fault = new ShohinError('bad-value', `cannot read ${element.name}: ${causeOf(error)}`, { hint });
      this.report.error(placeOf(element, writtenIn), fault);
    }
  }

  private warnIgnored(node: Node, element: XmlElement, known: readonly string[]): void {
    const message = `${node.label} has no property ${element.name}, so this is ignored`;
    const hint = hintForName(element.name, known);
    this.report.warning(placeOf(element, node), new ShohinError('unknown-property', message, { hint }));
  }

  private include(node: Node, pathProperty: string, depth: number): void {
    const path = node.values[pathProperty] as string;
    node.readAtBuild.add(pathProperty);
    if (path === '') return;
    const included = this.sources.included(path);
    node.isOpaque = true;
    if ('missingFrom' in included) return this.report.lacks('include', included.missingFrom, path, node.place);
    if ('fault' in included && isElsewhere(path, included.fault)) {
      const reason = "it is on another computer's disk: give its path from the workflow's folder instead";
      return this.report.lacks('include', '', path, node.place, reason);
    }
    if ('fault' in included) return this.report.error(node.place, included.fault);
    const { document } = included;
    if (this.including.includes(document)) {
      const files = [...this.including.slice(this.including.indexOf(document)), document].map(({ file }) => file);
      return this.report.error(
        node.place,
        new ShohinError('include-cycle', `a file includes itself: ${files.join(' → ')}`),
      );
    }
    if (included.respelled) {
      const message = `${path} differs in letter case from ${document.file}, which is used`;
      this.report.warning(node.place, new ShohinError('path-case', message));
    }
    node.isOpaque = false;
    node.graph = this.resolve(document, node, depth + 1);
    for (const child of node.source.element.children) {
      const exposed = findExposed(node.graph, child.name);
      if (exposed === undefined || !isSettable(exposed)) this.warnIgnored(node, child, exposedNames(node.graph));
      else for (const target of exposed.targets) this.assign(target, child, node);
    }
  }
}

/** Whether it is a Windows drive's or a network share's file that cannot be read from here. */
function isElsewhere(path: string, fault: unknown): boolean {
  const isUnread = fault instanceof ShohinError && fault.code === 'unreadable-file';
  return isUnread && (WINDOWS_DRIVE.test(path) || path.startsWith('\\\\'));
}

function placeOf({ line, column }: XmlElement, node: Node): Place {
  return node.text.placeAt(line, column, node.path);
}
