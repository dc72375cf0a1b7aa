import type { RegisterDescription } from './description.js';
import { KINDS } from './payload.js';

export const CORE = {
  WhoAmI: 0,
  HardwareVersion: 1,
  FirmwareVersion: 6,
  TimestampSeconds: 8,
  TimestampMicroseconds: 9,
  OperationControl: 10,
  DeviceName: 12,
} as const;

/** A device's own registers start here. */
export const FIRST_DEVICE_ADDRESS = 32;

/** The bits of OperationControl. */
export const CONTROL = { mode: 0x03, dump: 0x08, mute: 0x10, indicators: 0x20, led: 0x40, heartbeat: 0x80 } as const;

const { U8, U16, U32 } = KINDS;

const VERSIONS = ['HardwareVersionHigh', 'HardwareVersionLow', 'AssemblyVersion', 'CoreVersionHigh', 'CoreVersionLow']
  .concat('FirmwareVersionHigh', 'FirmwareVersionLow')
  .map((name, index) => ({ name, address: 1 + index, kind: U8 }));

/** The registers that the protocol gives every device. */
export const CORE_REGISTERS: readonly RegisterDescription[] = [
  { name: 'WhoAmI', address: CORE.WhoAmI, kind: U16 },
  ...VERSIONS,
  { name: 'TimestampSeconds', address: CORE.TimestampSeconds, kind: U32, isWritable: true },
  { name: 'TimestampMicroseconds', address: CORE.TimestampMicroseconds, kind: U16 },
  {
    name: 'OperationControl',
    address: CORE.OperationControl,
    kind: U8,
    isWritable: true,
    members: [
      { name: 'OperationMode', mask: CONTROL.mode, maskType: 'OperationMode' },
      { name: 'DumpRegisters', mask: CONTROL.dump, interfaceType: 'bool' },
      { name: 'MuteReplies', mask: CONTROL.mute, interfaceType: 'bool' },
      { name: 'VisualIndicators', mask: CONTROL.indicators, maskType: 'LedState' },
      { name: 'OperationLed', mask: CONTROL.led, maskType: 'LedState' },
      { name: 'Heartbeat', mask: CONTROL.heartbeat, maskType: 'EnableFlag' },
    ],
  },
  { name: 'ResetDevice', address: 11, kind: U8, isWritable: true, maskType: 'ResetFlags' },
  { name: 'DeviceName', address: CORE.DeviceName, kind: U8, length: 25, isWritable: true, interfaceType: 'string' },
  { name: 'SerialNumber', address: 13, kind: U16, isWritable: true },
  { name: 'ClockConfiguration', address: 14, kind: U8, isWritable: true, maskType: 'ClockConfigurationFlags' },
];
