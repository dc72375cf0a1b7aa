import { defineEnum, Types, type Type } from '../dotnet/index.js';
import { KINDS, TIMESTAMPED } from './payload.js';

export const HARP_NAMESPACE = 'Bonsai.Harp';

export const [READ, WRITE, EVENT] = [1, 2, 3];

export function harpEnum(name: string, members: Readonly<Record<string, number>>, flags = false): Type<number> {
  return defineEnum({ name, namespace: HARP_NAMESPACE, members, flags, underlying: Types.Byte });
}

export const MessageType = harpEnum('MessageType', { Read: READ, Write: WRITE, Event: EVENT });

export const PayloadType = harpEnum('PayloadType', {
  ...Object.fromEntries(Object.values(KINDS).map(({ name, code }) => [name, code])),
  Timestamp: TIMESTAMPED,
  ...Object.fromEntries(Object.values(KINDS).map(({ name, code }) => [`Timestamped${name}`, code | TIMESTAMPED])),
});

export const OperationMode = harpEnum('OperationMode', { Standby: 0, Active: 1, Speed: 3 });

export const LedState = harpEnum('LedState', { Off: 0, On: 1 });

/** The last two are how older files spell the first two. */
export const EnableFlag = harpEnum('EnableFlag', { Disabled: 0, Enabled: 1, Disable: 0, Enable: 1 });

export const ResetFlags = harpEnum(
  'ResetFlags',
  { None: 0, RestoreDefault: 1, RestoreEeprom: 2, Save: 4, RestoreName: 8, BootFromDefault: 64, BootFromEeprom: 128 },
  true,
);

export const ClockConfigurationFlags = harpEnum(
  'ClockConfigurationFlags',
  {
    None: 0,
    ClockRepeater: 1,
    ClockGenerator: 2,
    RepeaterCapability: 8,
    GeneratorCapability: 16,
    ClockUnlock: 64,
    ClockLock: 128,
  },
  true,
);

/** The masks that any device.yml may name without defining them. */
export const CORE_MASKS: readonly Type[] = [OperationMode, LedState, EnableFlag, ResetFlags, ClockConfigurationFlags];
