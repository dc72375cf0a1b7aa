import type { OperatorPackage } from '../../src/compiler/index.js';
import { defineClass, Types } from '../../src/dotnet/index.js';
import { DeviceModel } from '../../src/harp/device-model.js';
import { HARP_NAMESPACE, MessageType, PayloadType } from '../../src/harp/enums.js';
import { cfPackage } from './cf/index.js';
import { CREATE_BY_ADDRESS } from './create-message.js';
import { registerOperators } from './device-package.js';
import { deviceFor } from './device.js';
import { FileDevice } from './file-device.js';
import { FORMAT_BY_ADDRESS } from './format.js';
import { HarpCommand, Message } from './message-type.js';
import { ConvertFromMessageBytes, FilterMessageType, GroupByRegister } from './messages.js';
import {
  CreateHarpMessage,
  DeviceCommand,
  DeviceCommandType,
  DeviceEvent,
  DeviceEventType,
  FilterMessage,
  OBSOLETE_CLASSES,
} from './obsolete.js';
import { FILTER_BY_ADDRESS, PARSE_BY_ADDRESS } from './parse.js';
import { FilterType } from './properties.js';
import { Registers } from './registers.js';
import { harpTimestampedOf, TIMESTAMPED_NAME } from './timestamped-type.js';
import { ConvertTimestamped, CreateTimestamped, OffsetTimestamp, SynchronizeTimestamp } from './timestamps.js';
import { WORKFLOWS } from './workflows.js';
import { MessageWriter } from './writers.js';

const core = new Registers(new DeviceModel());

const heldClasses = [
  CREATE_BY_ADDRESS,
  PARSE_BY_ADDRESS,
  FORMAT_BY_ADDRESS,
  FILTER_BY_ADDRESS,
  ...OBSOLETE_CLASSES,
].map((name) => defineClass({ name, namespace: HARP_NAMESPACE }));

export const packages: readonly OperatorPackage[] = [
  {
    assembly: HARP_NAMESPACE,
    namespace: HARP_NAMESPACE,
    operators: [
      ...[deviceFor(core.model), FileDevice, MessageWriter, ...registerOperators(core)],
      ...[ConvertFromMessageBytes, FilterMessageType, GroupByRegister],
      ...[CreateTimestamped, ConvertTimestamped, OffsetTimestamp, SynchronizeTimestamp],
      ...[FilterMessage, CreateHarpMessage, DeviceCommand, DeviceEvent],
    ],
    types: [
      ...[Message, HarpCommand, MessageType, PayloadType, FilterType, DeviceCommandType, DeviceEventType],
      ...core.types,
      ...heldClasses,
    ],
    genericTypes: { [TIMESTAMPED_NAME]: ([value]) => harpTimestampedOf(value ?? Types.Dynamic) },
    workflows: WORKFLOWS,
  },
  cfPackage,
];
