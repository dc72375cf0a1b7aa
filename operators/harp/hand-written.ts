import {
  defineOperator,
  property,
  type OperatorDefinition,
  type OperatorPackage,
  type Properties,
  type ValuesOf,
} from '../../src/compiler/index.js';
import { defineEnum, nullableOf, Types, type Type } from '../../src/dotnet/index.js';
import type { DeviceModel } from '../../src/harp/device-model.js';
import { EnableFlag, WRITE } from '../../src/harp/enums.js';
import { messageOfValues, type HarpMessage } from '../../src/harp/message.js';
import { fromIterable } from '../../src/runtime/index.js';
import { flattenItems } from '../../src/runtime/rx/flatten.js';
import { Message } from './message-type.js';

// The operators that some devices' packages have beside the generated ones.

type Additions = Pick<OperatorPackage, 'operators' | 'types'>;
type Setting = readonly [register: string, value: number];

function configuring<Definitions extends Properties>(
  model: DeviceModel,
  definition: { name: string; summary: string; properties: Definitions },
  settingsOf: (properties: ValuesOf<Definitions>) => Setting[],
): OperatorDefinition {
  const commands = (properties: ValuesOf<Definitions>): HarpMessage[] =>
    settingsOf(properties).map(([name, value]) => {
      const { address, kind } = model.named(name);
      return messageOfValues({ messageType: WRITE, address }, kind, [value]);
    });
  return defineOperator<Definitions>({
    ...definition,
    inputs: [0, 1],
    output: Message,
    create: ([source], properties, context) =>
      source === undefined
        ? fromIterable(context, () => commands(properties))
        : flattenItems(source, () => commands(properties)),
  });
}

function outputExpander(model: DeviceModel): Additions {
  const [channels, trigger, rate] = ['PwmChannels', 'TriggerSource', 'MagneticEncoderSampleRateMode'].map(
    (name) => model.masks.find((mask) => mask.name === name) as Type<number> | undefined,
  );
  const pwm = (PwmChannels: Type<number>, TriggerSource: Type<number>): OperatorDefinition =>
    configuring(
      model,
      {
        name: 'ConfigurePwm',
        summary: 'Makes the commands that set up some PWM channels, once or for each element.',
        properties: {
          PwmChannels: property(PwmChannels, 0, 'The channels to set up.'),
          Frequency: property(Types.Single, 0, 'Pulses a second.'),
          DutyCycle: property(Types.Single, 0, 'The percentage of each period that the line is high.'),
          PulseCount: property(Types.Int32, 0, 'How many pulses; with 0, they go on until stopped.'),
          TriggerSource: property(TriggerSource, 0, 'What starts them.'),
          EventConfig: property(EnableFlag, 1, 'Whether each pulse is reported.'),
        },
      },
      ({ PwmChannels, Frequency, DutyCycle, PulseCount, TriggerSource, EventConfig }) => {
        const counted = PulseCount > 0 ? { PulseCount, AcquisitionMode: 1 } : { AcquisitionMode: 0 };
        const settings = Object.entries({ Frequency, DutyCycle, ...counted, TriggerSource, EventConfig });
        const chosen = [0, 1, 2].filter((channel) => (PwmChannels & (1 << channel)) !== 0);
        return chosen.flatMap((channel) => settings.map(([name, value]): Setting => [`Pwm${channel}${name}`, value!]));
      },
    );
  const encoder = (SampleRate: Type<number>): OperatorDefinition =>
    configuring(
      model,
      {
        name: 'ConfigureMagneticEncoder',
        summary: 'Makes the commands that start the magnetic encoder, once or for each element.',
        properties: { SampleRate: property(SampleRate, 5, 'How often it is read.') },
      },
      ({ SampleRate }) => [
        ['ExpansionBoard', 1],
        ['MagneticEncoderSampleRate', SampleRate],
      ],
    );
  return { operators: [...(channels && trigger ? [pwm(channels, trigger)] : []), ...(rate ? [encoder(rate)] : [])] };
}

function soundCard({ namespace }: { namespace: string }): Additions {
  const members = { SampleRate96000Hz: 96_000, SampleRate192000Hz: 192_000 };
  const SampleRate = defineEnum({ name: 'SampleRate', namespace, members });
  const UpdateSoundWaveform = defineOperator({
    name: 'UpdateSoundWaveform',
    summary: 'Stores each waveform on a sound card.',
    kind: 'sink',
    properties: {
      DeviceIndex: property(nullableOf(Types.Int32), null, 'Which card, if there are several.'),
      SoundIndex: property(Types.Int32, 2, 'Where on the card it goes, from 2 to 31.'),
      SoundName: property(Types.String, null, 'A name to store with it.'),
      SampleRate: property(SampleRate, 0, 'Its sample rate.'),
    },
    inputs: 1,
    effects: ['hardware'],
    lacking: "it uses the card's own USB driver, not the serial port",
    create: ([source]) => source,
  });
  return { operators: [UpdateSoundWaveform], types: [SampleRate] };
}

export function handWritten(name: string, model: DeviceModel, namespace: string): Additions {
  if (name === 'OutputExpander') return outputExpander(model);
  return name === 'SoundCard' ? soundCard({ namespace }) : { operators: [] };
}
