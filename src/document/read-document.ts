import { ShohinError, type ErrorCode } from '../support/errors.js';
import { MAX_NESTING, MAX_WORKFLOW_BYTES } from '../support/limits.js';
import { decodeText, MEGABYTE, readBytes } from '../support/text-file.js';
import { garbledElement, inDeclaredCodePage } from './code-page.js';
import type { EdgeDocument, GraphDocument, NodeDocument, WorkflowDocument } from './document.js';
import { typeNameOf, WORKFLOW_NAMESPACE, type TypeName } from './type-name.js';
import { childOf, childrenOf, parseXml, type XmlElement } from './xml.js';

/** The file format's envelopes, and the child in which each holds what it wraps. */
const ENVELOPES: ReadonlyMap<string, string> = new Map([
  ['Disable', 'Builder'],
  ['Combinator', 'Combinator'],
  ['Source', 'Generator'],
]);

export function readDocument(path: string, shownAs: string = path): WorkflowDocument {
  return parseDocument(decodeWorkflow(readBytes(path, MAX_WORKFLOW_BYTES, shownAs), shownAs), shownAs);
}

/** A code page that the file does not declare is never guessed, but it does not matter in a description or a note. */
function decodeWorkflow(bytes: Buffer, file: string): string {
  try {
    return decodeText(bytes, file);
  } catch (fault) {
    // Only UTF-16 and UTF-32 have zero bytes.
    if (bytes.includes(0)) throw fault;
    const declared = inDeclaredCodePage(bytes);
    if (declared !== undefined) return declared;
    const text = withPlainLineEnds(bytes.toString('utf8'));
    let line: number | undefined;
    try {
      line = garbledElement(parseXml(text, file))?.line;
    } catch {
      throw fault;
    }
    if (line === undefined) return text;
    throw new ShohinError('bad-encoding', 'the text is not valid UTF-8', { file, line, hint: 'save it as UTF-8' });
  }
}

const withPlainLineEnds = (source: string): string => source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');

export function parseDocument(source: string, file: string): WorkflowDocument {
  if (source.length > MAX_WORKFLOW_BYTES) {
    throw new ShohinError('limit', `the workflow is over the limit of ${MAX_WORKFLOW_BYTES / MEGABYTE} MB`, { file });
  }
  const text = withPlainLineEnds(source);
  const root = parseXml(text, file);
  const reader = new GraphReader(file);
  const graph = reader.readGraph(workflowOf(root, file), 0);
  const description = childOf(root, 'Description')?.text;
  return { file, text, version: root.attributes.get('Version'), description, graph, faults: reader.faults };
}

function workflowOf(root: XmlElement, file: string): XmlElement {
  const place = { file, line: root.line, column: root.column };
  const workflow = childOf(root, 'Workflow');
  if (root.name !== 'WorkflowBuilder' || workflow === undefined) {
    const cause = root.name === 'WorkflowBuilder' ? 'it has no Workflow element' : `its root element is ${root.name}`;
    throw new ShohinError('not-a-workflow', `this is not a Bonsai workflow: ${cause}`, place);
  }
  if (workflow.namespaces.get(workflow.prefix) !== WORKFLOW_NAMESPACE) {
    const version = root.attributes.get('Version');
    const savedBy = version === undefined ? 'a Bonsai' : `Bonsai ${version}, in a format`;
    throw new ShohinError('old-format', `this file was saved by ${savedBy} older than 2.4`, {
      ...place,
      hint: 'to upgrade it, open it in the editor of Bonsai 2.4 or later and save it (a 1.x file needs Bonsai 2.3 first)',
    });
  }
  return workflow;
}

class GraphReader {
  readonly faults: ShohinError[] = [];

  constructor(private readonly file: string) {}

  readGraph(workflow: XmlElement, depth: number): GraphDocument {
    if (depth > MAX_NESTING) {
      throw this.faultAt(workflow, 'limit', `workflows are nested past the limit of ${MAX_NESTING} deep`);
    }
    const nodes = childrenOf(childOf(workflow, 'Nodes'), 'Expression').map((element) => this.readNode(element, depth));
    const edges = childrenOf(childOf(workflow, 'Edges'), 'Edge').flatMap((edge) => this.readEdge(edge, nodes.length));
    return { nodes, edges };
  }

  private readNode(outer: XmlElement, depth: number): NodeDocument {
    let element = outer;
    let type = this.requiredType(element);
    let disabled = false;
    let wrapped = false;
    while (type?.namespace === 'Bonsai.Expressions' && ENVELOPES.has(type.name)) {
      if (type.name === 'Disable') disabled = true;
      else wrapped = true;
      const inner = childOf(element, ENVELOPES.get(type.name)!);
      if (inner === undefined)
        this.faults.push(this.faultAt(element, 'bad-node', `this ${type.name} holds no operator`));
      element = inner ?? element;
      type = inner && this.requiredType(inner);
    }
    const workflow = childOf(element, 'Workflow');
    const graph = workflow && this.readGraph(workflow, depth + 1);
    if (!disabled) this.checkTypeNames(element.children.filter((child) => child !== workflow));
    return { type, element, wrapped, disabled, graph, line: outer.line, column: outer.column };
  }

  private requiredType(element: XmlElement): TypeName | undefined {
    const faultsBefore = this.faults.length;
    const type = this.readType(element);
    if (type === undefined && this.faults.length === faultsBefore) {
      this.faults.push(this.faultAt(element, 'bad-node', `this ${element.name} has no xsi:type`));
    }
    return type;
  }

  private readType(element: XmlElement): TypeName | undefined {
    try {
      return typeNameOf(element);
    } catch (error) {
      if (!(error instanceof ShohinError)) throw error;
      this.faults.push(this.faultAt(element, error.code, error.message));
      return undefined;
    }
  }

  private checkTypeNames(elements: readonly XmlElement[]): void {
    for (const element of elements) {
      this.readType(element);
      this.checkTypeNames(element.children);
    }
  }

  private readEdge(element: XmlElement, nodeCount: number): EdgeDocument[] {
    const [from, to, label] = ['From', 'To', 'Label'].map((name) =>
      (element.attributes.get(name) ?? childOf(element, name)?.text ?? '').trim(),
    );
    const badEnd = [from, to].find((end) => !/^\d+$/.test(end) || Number(end) >= nodeCount);
    const position = /^Source(\d*)$/.exec(label)?.[1];
    if (badEnd === undefined && position !== undefined) {
      return [{ from: Number(from), to: Number(to), index: position === '' ? 0 : Number(position) - 1 }];
    }
    const cause =
      badEnd === undefined
        ? `an edge's label must be Source1, Source2 and so on, not "${label}"`
        : `this edge names node "${badEnd}", but the workflow has ${nodeCount}, counted from 0`;
    this.faults.push(this.faultAt(element, 'bad-edge', cause));
    return [];
  }

  private faultAt({ line, column }: XmlElement, code: ErrorCode, message: string): ShohinError {
    return new ShohinError(code, message, { file: this.file, line, column });
  }
}
