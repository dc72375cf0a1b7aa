import { loadWorkflow, type LoadOptions, type RunOptions } from 'shohin';

// Builds the XML of small workflows. Each node is on a line of its own.

type Properties = Record<string, string | number | boolean>;
/** From, to, and which input of the target it is, from 1. */
export type Edge = [from: number, to: number, label?: number];

const NAMESPACES = {
  rx: 'Bonsai.Reactive;assembly=Bonsai.Core',
  io: 'Bonsai.IO;assembly=Bonsai.System',
  scr: 'Bonsai.Scripting.Expressions;assembly=Bonsai.Scripting.Expressions',
  sys: 'System;assembly=mscorlib',
  lab: ';assembly=Extensions',
};

const escape = (text: unknown) => String(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const children = (properties: Properties) =>
  Object.entries(properties)
    .map(([name, value]) => `<${name}>${escape(value)}</${name}>`)
    .join('');
const typed = (type: string) => {
  const [, name, args] = /^([^<]+)(?:<(.*)>)?$/.exec(type)!;
  return `xsi:type="${name}"${args === undefined ? '' : ` TypeArguments="${args}"`}`;
};

/** An operator inside a Combinator, such as `op('rx:Take', { Count: 2 })`. */
export const op = (type: string, properties: Properties = {}) =>
  `<Expression xsi:type="Combinator"><Combinator ${typed(type)}>${children(properties)}</Combinator></Expression>`;

/** A direct node, such as `node('rx:PublishSubject<sys:Int32>', { Name: 'Lick' })`, with any more XML inside it. */
export const node = (type: string, properties: Properties = {}, inside = '') =>
  `<Expression ${typed(type)}>${children(properties)}${inside}</Expression>`;

export const withOperand = (type: string, operandType: string, Value: string | number) =>
  node(type, {}, `<Operand ${typed(operandType)}>${children({ Value })}</Operand>`);

export const externalize = (name: string, displayName = name) =>
  node('ExternalizedMapping', {}, `<Property Name="${name}" DisplayName="${displayName}" />`);

export const include = (path: string, properties: Properties = {}) =>
  `<Expression xsi:type="IncludeWorkflow" Path="${path}">${children(properties)}</Expression>`;

export const input = node('WorkflowInput', { Name: 'Source1' });
export const output = node('WorkflowOutput');
export const writeLine = op('io:WriteLine');
export const range = (Start: number, Count: number) => op('rx:Range', { Start, Count });

/** Without `edges`, the nodes form a chain. */
export function graph(nodes: string[], edges: Edge[] = nodes.slice(1).map((_, at) => [at, at + 1])) {
  const lines = edges.map(([from, to, label = 1]) => `<Edge From="${from}" To="${to}" Label="Source${label}" />`);
  return `<Workflow><Nodes>\n${nodes.join('\n')}\n</Nodes><Edges>${lines.join('')}</Edges></Workflow>`;
}

export const nested = (type: string, nodes: string[], edges?: Edge[], properties: Properties = {}) =>
  node(type, properties, graph(nodes, edges));

/** A whole file, whose first node is on line 2. `namespaces` adds prefixes, as `{ dsp: 'Bonsai.Dsp;assembly=Bonsai.Dsp' }`. */
export function workflow(nodes: string[], edges?: Edge[], namespaces: Record<string, string> = {}) {
  const declared = Object.entries({ ...NAMESPACES, ...namespaces }).map(
    ([prefix, name]) => `xmlns:${prefix}="clr-namespace:${name}"`,
  );
  return `<WorkflowBuilder Version="2.9.0" xmlns="https://bonsai-rx.org/2018/workflow" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ${declared.join(' ')}>${graph(nodes, edges)}</WorkflowBuilder>\n`;
}

/** Runs a workflow to its end in virtual time. */
export async function play(source: string, load: LoadOptions = {}, options: RunOptions = {}) {
  let printed = '';
  const values: unknown[] = [];
  const stdout = (text: string) => void (printed += text);
  const run = (await loadWorkflow(source, load)).createRun({
    virtualTime: true,
    endWhenIdle: true,
    stdout,
    ...options,
  });
  run.output.subscribe({ next: (value) => values.push(value), error: () => undefined });
  const { outcome } = await run.start().done;
  return { outcome, values, lines: printed.split('\n').slice(0, -1) };
}
