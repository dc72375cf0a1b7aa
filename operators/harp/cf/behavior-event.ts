import { defineEnum, Types } from '../../../src/dotnet/index.js';
import { KINDS } from '../../../src/harp/payload.js';
import { isEventAt } from '../obsolete.js';
import { picking, type Sequence } from '../sequences.js';
import { badMask, CF_NAMESPACE, changesOf, eventsOf, raw, reading, type Reading } from './board.js';

const { U8, U16, S16 } = KINDS;
const [INPUTS, ANALOG, CAMERAS] = [32, 44, [92, 94]];
const VOLTS_PER_COUNT = Math.fround(5 / 3972);

const FLAGS = {
  ...{ Port0: 1 << 0, Poke0InfraRedBeam: 1 << 1, Port1: 1 << 3, Poke1InfraRedBeam: 1 << 4 },
  ...{ Port2: 1 << 6, Poke2InfraRedBeam: 1 << 7 },
  ...{ Digital0: 1 << 26, Digital1: 1 << 27, Digital2: 1 << 28, Digital3: 1 << 29 },
};

type Line = keyof typeof FLAGS;

const BehaviorInputPorts = defineEnum({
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

function inputStates(source: Sequence, mask: number): Sequence {
  const port = oneOf((Object.keys(FLAGS) as Line[]).slice(0, 6), mask) >> 1;
  return picking(source, isEventAt(INPUTS), (event) => ((event.value(U8) as number) & (1 << port)) !== 0);
}

const READINGS: Readonly<Record<string, Reading>> = {
  Input: changesOf({ output: Types.Boolean, from: inputStates }),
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

export const behaviorEvents = eventsOf('Behavior', {
  rows: READINGS,
  mask: [BehaviorInputPorts, FLAGS.Port0, 'The line that they are from.'],
});
