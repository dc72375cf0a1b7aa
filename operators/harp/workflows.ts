import { combinator, externalized, graph, INPUT, named, node, OUTPUT, workflowsUsing } from '../kit/workflow-text.js';

// The workflows that Bonsai.Harp has inside it, for `Bonsai.Harp:NAME.bonsai`.

const workflow = workflowsUsing('harp', 'Bonsai.Harp');
const NAME = externalized('Name');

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
