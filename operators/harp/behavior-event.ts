import { defineOperator, property } from '../../src/compiler/index.js';
import { defineEnum, Types, type Type } from '../../src/dotnet/index.js';
import type { HarpMessage } from '../../src/harp/message.js';
import { KINDS, type ValueKind } from '../../src/harp/payload.js';
import { flow } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { badMask, CF_NAMESPACE } from './behavior-command.js';
import { Message } from './message-type.js';
import { isEventAt } from './obsolete.js';
import { picking, type Sequence } from './sequences.js';
import { harpTimestampedOf } from './timestamped-type.js';

const { U8, U16, S16 } = KINDS;
const [INPUTS, ANALOG, CAMERAS] = [32, 44, [92, 94]];
const VOLTS_PER_COUNT = Math.fround(5 / 3972);

const FLAGS = {
  ...{ Port0: 1 << 0, Poke0InfraRedBeam: 1 << 1, Port1: 1 << 3, Poke1InfraRedBeam: 1 << 4 },
  ...{ Port2: 1 << 6, Poke2InfraRedBeam: 1 << 7 },
  ...{ Digital0: 1 << 26, Digital1: 1 << 27, Digital2: 1 << 28, Digital3: 1 << 29 },
};

type Line = keyof typeof FLAGS;

export const BehaviorInputPorts = defineEnum({
  name: 'BehaviorInputPorts',
  namespace: CF_NAMESPACE,
  members: FLAGS,
  flags: true,
  underlying: Types.UInt32,
});

function oneOf(lines: readonly Line[], mask: number): number {
  const index = lines.findIndex((line) => FLAGS[line] === mask);
  if (index < 0) throw badMask(BehaviorInputPorts, mask, `one of ${lines.join(', ')}`);
  return index;
}

const cameraIn = (mask: number): number => CAMERAS[oneOf(['Digital0', 'Digital1'], mask)];

interface Reading {
  readonly output: Type;
  from(source: Sequence, mask: number): Sequence;
}

function reading(output: Type, addressFor: (mask: number) => number, read: (event: HarpMessage) => unknown): Reading {
  return { output, from: (source, mask) => picking(source, isEventAt(addressFor(mask)), read) };
}

const raw = (kind: ValueKind, addressFor: (mask: number) => number): Reading =>
  reading(harpTimestampedOf(kind.type), addressFor, (event) => ({
    Seconds: event.seconds(),
    Value: event.value(kind),
  }));

function inputChanges(source: Sequence, mask: number): Sequence {
  const port = oneOf((Object.keys(FLAGS) as Line[]).slice(0, 6), mask) >> 1;
  const states = picking(source, isEventAt(INPUTS), (event) => ((event.value(U8) as number) & (1 << port)) !== 0);
  return flow((out) => {
    let last: unknown;
    out.listen(states, { next: (state) => state !== last && out.next((last = state)) });
  });
}

/** In the order of Bonsai's enum. */
const READINGS: Readonly<Record<string, Reading>> = {
  Input: { output: Types.Boolean, from: inputChanges },
  AnalogInput: reading(
    Types.Single,
    () => ANALOG,
    (event) => Math.fround(VOLTS_PER_COUNT * (event.value(U16) as number)),
  ),
  QuadratureCounter: reading(
    Types.Int32,
    (mask) => ANALOG + oneOf(['Port2'], mask),
    (event) => event.value(S16, 1),
  ),
  Camera: reading(Types.Boolean, cameraIn, () => true),
  RegisterInputs: raw(U8, () => INPUTS),
  RegisterAnalogInput: raw(U16, () => ANALOG),
  RegisterCamera: raw(U8, cameraIn),
};

export const BehaviorEventType = defineEnum({
  name: 'BehaviorEventType',
  namespace: CF_NAMESPACE,
  members: Object.keys(READINGS),
  underlying: Types.Byte,
});

export const BehaviorEvent = defineOperator({
  name: 'BehaviorEvent',
  summary: "Gives one kind of a Behavior board's events.",
  kind: 'transform',
  properties: {
    Type: property(BehaviorEventType, 0, 'Which events.'),
    Mask: property(BehaviorInputPorts, FLAGS.Port0, 'The line that they are from.'),
  },
  inputs: 1,
  accepts: [Message],
  build({ properties: { Type, Mask } }) {
    const chosen = Object.values(READINGS)[Type];
    if (chosen === undefined) throw new ShohinError('bad-value', `${Type} is no Type of event`);
    return { output: chosen.output, create: ([source]) => chosen.from(source, Mask) };
  },
});
