const NAMESPACES = {
  rx: 'Bonsai.Reactive;assembly=Bonsai.Core',
  io: 'Bonsai.IO;assembly=Bonsai.System',
  port: 'Bonsai.IO.Ports;assembly=Bonsai.System',
  res: 'Bonsai.Resources;assembly=Bonsai.System',
  scr: 'Bonsai.Scripting.Expressions;assembly=Bonsai.Scripting.Expressions',
  osc: 'Bonsai.Osc;assembly=Bonsai.Osc',
  num: 'Bonsai.Numerics;assembly=Bonsai.Numerics',
  dist: 'Bonsai.Numerics.Distributions;assembly=Bonsai.Numerics',
  fit: 'Bonsai.Numerics.Interpolation;assembly=Bonsai.Numerics',
  win: 'Bonsai.Windows.Input;assembly=Bonsai.Windows.Input',
  gl: 'Bonsai.Shaders.Input;assembly=Bonsai.Shaders',
};

/** The nodes that a file does not wrap in a Combinator. */
const DIRECT = /^(io:Csv|scr:|osc:(Parse|Format|Send|Receive)|MemberSelector|Format|WorkflowOutput|PropertyMapping)/;

export class Node {
  constructor(
    readonly type: string,
    readonly properties: Record<string, unknown>,
    readonly inputs: Node[],
  ) {}

  to(type: string, properties: Record<string, unknown> = {}, ...otherInputs: Node[]) {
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

export const source = (type: string, properties: Record<string, unknown> = {}) => new Node(type, properties, []);
export const range = (Count: number, Start = 0) => source('rx:Range', { Start, Count });
export const text = (Value: string) => source('StringProperty', { Value }).take(1);

function elementOf({ type, properties }: Node) {
  const prefix = type.slice(0, type.indexOf(':') + 1);
  const content = (value: unknown) =>
    (value as { xml?: string }).xml ?? String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  const children = Object.entries(properties)
    .map(([name, value]) => `<${prefix}${name}>${content(value)}</${prefix}${name}>`)
    .join('');
  return DIRECT.test(type)
    ? `<Expression xsi:type="${type}">${children}</Expression>`
    : `<Expression xsi:type="Combinator"><Combinator xsi:type="${type}">${children}</Combinator></Expression>`;
}

/** A workflow file with these nodes and all that feeds them. */
export function workflowText(...ends: Node[]) {
  const nodes: Node[] = [];
  const add = (node: Node) => {
    if (nodes.includes(node)) return;
    node.inputs.forEach(add);
    nodes.push(node);
  };
  ends.forEach(add);
  const edges = nodes.flatMap(({ inputs }, to) =>
    inputs.map((input, index) => `<Edge From="${nodes.indexOf(input)}" To="${to}" Label="Source${index + 1}" />`),
  );
  const namespaces = Object.entries(NAMESPACES)
    .filter(([prefix]) => nodes.some(({ type }) => type.startsWith(`${prefix}:`)))
    .map(([prefix, name]) => `xmlns:${prefix}="clr-namespace:${name}" `);
  return [
    '<?xml version="1.0" encoding="utf-8"?>',
    `<WorkflowBuilder Version="2.9.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ${namespaces.join('')}xmlns="https://bonsai-rx.org/2018/workflow">`,
    ...['<Workflow>', '<Nodes>', ...nodes.map(elementOf), '</Nodes>', '<Edges>', ...edges, '</Edges>', '</Workflow>'],
    '</WorkflowBuilder>\n',
  ].join('\n');
}
