import { defineOperator, property, type OperatorDefinition, type ValuesOf } from '../../src/compiler/index.js';
import { Types } from '../../src/dotnet/index.js';
import { CONTROL } from '../../src/harp/core-registers.js';
import type { DeviceModel } from '../../src/harp/device-model.js';
import { EnableFlag, LedState, OperationMode } from '../../src/harp/enums.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { required } from '../kit/required.js';
import { DeviceHandle } from './handle.js';
import { Message } from './message-type.js';
import { ignoreErrorsProperty } from './properties.js';
import type { Sequence } from './sequences.js';
import { serialDevice } from './serial-device.js';
import type { DeviceSettings } from './session.js';
import { Simulator } from './simulation.js';

const PROPERTIES = {
  PortName: property(Types.String, 'COMx', 'The serial port, such as /dev/ttyUSB0.'),
  OperationMode: property(OperationMode, 1, 'Only an Active device sends events.', { aliases: ['DeviceState'] }),
  OperationLed: property(LedState, 1, 'Whether the light that shows the mode is on.', { aliases: ['LedState'] }),
  DumpRegisters: property(Types.Boolean, true, 'Whether the device starts by sending every register.'),
  VisualIndicators: property(LedState, 1, "Whether the device's other lights are on."),
  Heartbeat: property(EnableFlag, 0, 'Whether the device sends its time each second.'),
  IgnoreErrors: ignoreErrorsProperty,
};

function controlOf(properties: ValuesOf<typeof PROPERTIES>): number {
  const { OperationMode, DumpRegisters, VisualIndicators, OperationLed, Heartbeat } = properties;
  return (
    (OperationMode & CONTROL.mode) |
    (DumpRegisters ? CONTROL.dump : 0) |
    (VisualIndicators & 1 ? CONTROL.indicators : 0) |
    (OperationLed & 1 ? CONTROL.led : 0) |
    (Heartbeat & 1 ? CONTROL.heartbeat : 0)
  );
}

export function deviceFor(model: DeviceModel): OperatorDefinition {
  const definition = (connect: (settings: DeviceSettings, context: OperatorContext) => Sequence): OperatorDefinition =>
    defineOperator({
      name: 'Device',
      summary: `Sends its input to a ${model.description?.name ?? 'Harp'} device on a serial port, and gives that device's messages.`,
      properties: PROPERTIES,
      inputs: [0, 1],
      accepts: [Message],
      output: Message,
      create([commands], properties, context) {
        const { PortName, IgnoreErrors: ignoresErrors } = properties;
        const portName = PortName ?? '';
        return connect({ model, commands, portName, ignoresErrors, control: controlOf(properties) }, context);
      },
    });
  return {
    ...definition((settings, context) => (required(settings.portName, 'PortName'), serialDevice(settings, context))),
    effects: ['hardware'],
    simulation: {
      operator: definition((settings, context) => Simulator.of(context, model).messages(settings)),
      handle: (context, test) => new DeviceHandle(Simulator.of(context, model), test),
    },
  };
}
