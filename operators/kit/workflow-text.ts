// For the workflows that a package has inside it, which others include.

type Edge = readonly [from: number, to: number, input?: number];

export const node = (type: string, inside = ''): string => `<Expression xsi:type="${type}">${inside}</Expression>`;
export const combinator = (type: string, inside = ''): string =>
  node('Combinator', `<Combinator xsi:type="${type}">${inside}</Combinator>`);
export const named = (type: string, name: string): string => node(type, `<Name>${name}</Name>`);
export const externalized = (...names: string[]): string =>
  node('ExternalizedMapping', names.map((name) => `<Property Name="${name}" />`).join(''));

export const INPUT = named('WorkflowInput', 'Source1');
export const OUTPUT = node('WorkflowOutput');

export function graph(nodes: readonly string[], edges: readonly Edge[]): string {
  const lines = edges.map(([from, to, input = 1]) => `<Edge From="${from}" To="${to}" Label="Source${input}" />`);
  return ['<Workflow><Nodes>', ...nodes, '</Nodes><Edges>', ...lines, '</Edges></Workflow>'].join('\n');
}

/** Makes whole files, in which `prefix` names the namespace of `assembly`. */
export const workflowsUsing =
  (prefix: string, assembly: string) =>
  (description: string, nodes: readonly string[], edges: readonly Edge[]): string =>
    `<WorkflowBuilder Version="2.9.0" xmlns="https://bonsai-rx.org/2018/workflow"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xmlns:rx="clr-namespace:Bonsai.Reactive;assembly=Bonsai.Core"
  xmlns:${prefix}="clr-namespace:${assembly};assembly=${assembly}">
<Description>${description}</Description>
${graph(nodes, edges)}
</WorkflowBuilder>
`;
