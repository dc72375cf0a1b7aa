// The workflows that Bonsai.Harp has inside it, for `Bonsai.Harp:NAME.bonsai`.

type Edge = readonly [from: number, to: number, input?: number];

const node = (type: string, inside = ''): string => `<Expression xsi:type="${type}">${inside}</Expression>`;
const combinator = (type: string, inside = ''): string =>
  node('Combinator', `<Combinator xsi:type="${type}">${inside}</Combinator>`);
const named = (type: string, name: string): string => node(type, `<Name>${name}</Name>`);

const INPUT = named('WorkflowInput', 'Source1');
const OUTPUT = node('WorkflowOutput');
const NAME = node('ExternalizedMapping', '<Property Name="Name" />');

function graph(nodes: readonly string[], edges: readonly Edge[]): string {
  const lines = edges.map(([from, to, input = 1]) => `<Edge From="${from}" To="${to}" Label="Source${input}" />`);
  return ['<Workflow><Nodes>', ...nodes, '</Nodes><Edges>', ...lines, '</Edges></Workflow>'].join('\n');
}

function workflow(description: string, nodes: readonly string[], edges: readonly Edge[]): string {
  return `<WorkflowBuilder Version="2.9.0" xmlns="https://bonsai-rx.org/2018/workflow"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xmlns:rx="clr-namespace:Bonsai.Reactive;assembly=Bonsai.Core"
  xmlns:harp="clr-namespace:Bonsai.Harp;assembly=Bonsai.Harp">
<Description>${description}</Description>
${graph(nodes, edges)}
</WorkflowBuilder>
`;
}

// prettier-ignore
export const WORKFLOWS: Readonly<Record<string, string>> = {
  'WithLatestTimestamp.bonsai': workflow(
    'Gives each element the time that a subject had last.',
    [INPUT, NAME, named('SubscribeSubject', 'Timestamp'), combinator('rx:WithLatestFrom'), combinator('harp:CreateTimestamped'), OUTPUT],
    [[0, 3], [1, 2], [2, 3, 2], [3, 4], [4, 5]],
  ),
  'TimestampSubject.bonsai': workflow(
    'Declares a subject for the latest Harp time, which starts as NaN.',
    [NAME, combinator('DoubleProperty', '<Value>NaN</Value>'), named('rx:BehaviorSubject', 'Timestamp'), OUTPUT],
    [[1, 2], [0, 2, 2], [2, 3]],
  ),
  'MulticastTimestamp.bonsai': workflow(
    "Passes messages on, and sends each event's time to a subject.",
    [
      INPUT,
      NAME,
      node('rx:Sink', graph(
        [INPUT, NAME, node('harp:DeviceEvent', '<Type>MessageTimestamp</Type>'), named('MulticastSubject', 'Timestamp'), OUTPUT],
        [[0, 2], [2, 3], [1, 3, 2], [3, 4]],
      )),
      OUTPUT,
    ],
    [[0, 2], [1, 2, 2], [2, 3]],
  ),
  'CommandSubject.bonsai': workflow(
    "Declares a subject for a device's commands, and gives them.",
    [
      NAME,
      combinator('harp:CreateMessage'),
      combinator('rx:IgnoreElements'),
      named('rx:BehaviorSubject', 'Command'),
      named('SubscribeSubject', 'Command'),
      OUTPUT,
    ],
    [[1, 2], [2, 3], [0, 3, 2], [0, 4], [4, 5]],
  ),
};
