// Workflows written as chains of calls, which suits those with several sources.
import { node, op, workflow, type Edge } from '../support/workflows.js';

type Properties = Parameters<typeof op>[1];

const NAMESPACES = {
  port: 'Bonsai.IO.Ports;assembly=Bonsai.System',
  osc: 'Bonsai.Osc;assembly=Bonsai.Osc',
  num: 'Bonsai.Numerics;assembly=Bonsai.Numerics',
  dist: 'Bonsai.Numerics.Distributions;assembly=Bonsai.Numerics',
  win: 'Bonsai.Windows.Input;assembly=Bonsai.Windows.Input',
  gl: 'Bonsai.Shaders.Input;assembly=Bonsai.Shaders',
};

/** The nodes that a file does not wrap in a Combinator. */
const DIRECT = /^(io:Csv|scr:|osc:(Parse|Format|Send|Receive)|WorkflowOutput)/;

export class Node {
  constructor(
    readonly type: string,
    readonly properties: Properties,
    readonly inputs: Node[],
  ) {}

  to(type: string, properties: Properties = {}, ...otherInputs: Node[]) {
    return new Node(type, properties, [this, ...otherInputs]);
  }

  select(Expression: string) {
    return this.to('scr:ExpressionTransform', { Expression });
  }

  take(Count: number) {
    return this.to('rx:Take', { Count });
  }

  print() {
    return this.to('io:WriteLine');
  }
}

export const source = (type: string, properties: Properties = {}) => new Node(type, properties, []);
export const range = (Count: number, Start = 0) => source('rx:Range', { Start, Count });
export const text = (Value: string) => source('StringProperty', { Value }).take(1);

/** A workflow file with these nodes and all that feeds them. */
export function workflowText(...ends: Node[]) {
  const withInputs = (end: Node): Node[] => [...end.inputs.flatMap(withInputs), end];
  const nodes = [...new Set(ends.flatMap(withInputs))];
  const edges = nodes.flatMap(({ inputs }, to) =>
    inputs.map((from, index): Edge => [nodes.indexOf(from), to, index + 1]),
  );
  const elements = nodes.map(({ type, properties }) => (DIRECT.test(type) ? node : op)(type, properties));
  return workflow(elements, edges, NAMESPACES);
}
