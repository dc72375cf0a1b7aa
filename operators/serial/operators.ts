import { defineOperator, property } from '../../src/compiler/index.js';
import { defer, flow, map } from '../../src/runtime/index.js';
import { nullValue, outOfRange } from '../../src/dotnet/faults.js';
import { defineClass, formatterOf, Types } from '../../src/dotnet/index.js';
import { Bytes, holdsBytes } from '../kit/bytes.js';
import { required } from '../kit/required.js';
import { usingPort, type Take } from './connection.js';
import { portProperties, type PortSettings } from './settings.js';
import { unescaped, type TextEncoding } from './text.js';

const PortName = property(Types.String, null, 'The Name of a CreateSerialPort, or a port to open at 9600 baud.');
const NewLine = property(Types.String, null, "What ends a line, with the escapes of C#: the port's own if empty.");

export const SerialPortType = defineClass<PortSettings>({
  name: 'SerialPort',
  namespace: 'System.IO.Ports',
  disposable: true,
  members: { PortName: Types.String, BaudRate: Types.Int32, DataBits: Types.Int32 },
});

function takeBytes(count: number): Take {
  return (unread) => {
    const bytes = unread.take(count);
    return bytes && Array.from(bytes);
  };
}

function takeLine(newLine: string, { unit, encode, decode }: TextEncoding): Take {
  const ending = encode(newLine);
  return (unread) => {
    const bytes = unread.peek();
    let end = bytes.indexOf(ending);
    while (end > 0 && end % unit !== 0) end = bytes.indexOf(ending, end + 1);
    return end < 0 ? undefined : decode(unread.take(end + ending.length)!.subarray(0, end));
  };
}

const CreateSerialPort = defineOperator({
  name: 'CreateSerialPort',
  aliases: ['Bonsai.IO.CreateSerialPort'],
  summary: 'Opens a serial port with these settings, for other nodes to use by name.',
  properties: {
    Name: property(Types.String, null, 'The name by which other nodes use it: PortName if empty.'),
    ...portProperties,
  },
  effects: ['port'],
  inputs: 0,
  output: SerialPortType,
  create: (_, values, context) =>
    defer(() => {
      const name = required(values.Name || values.PortName, 'PortName');
      return usingPort(context, name, ({ settings }) => flow((out) => out.next(settings)), values);
    }),
});

const SerialRead = defineOperator({
  name: 'SerialRead',
  summary: 'Reads arrays of bytes from a serial port: without end, or one for each element of its input.',
  properties: { PortName, Count: property(Types.Int32, 0, 'The bytes in each array.') },
  effects: ['port'],
  inputs: [0, 1],
  output: Bytes,
  create: ([demand], { PortName, Count }, context) =>
    defer(() => {
      if (Count < (demand === undefined ? 1 : 0)) outOfRange(`cannot read ${Count} bytes at a time: set Count`);
      return usingPort(context, required(PortName, 'PortName'), (port) => port.read(takeBytes(Count), demand));
    }),
});

const SerialReadLine = defineOperator({
  name: 'SerialReadLine',
  aliases: ['Bonsai.IO.SerialStringRead'],
  summary: 'Reads lines of text from a serial port: without end, or one for each element of its input.',
  properties: { PortName, NewLine },
  effects: ['port'],
  inputs: [0, 1],
  output: Types.String,
  create: ([demand], { PortName, NewLine }, context) =>
    defer(() =>
      usingPort(context, required(PortName, 'PortName'), (port) => {
        // With an input, Bonsai heeds only the port's own line end.
        const newLine = NewLine && demand === undefined ? unescaped(NewLine) : port.newLine;
        return port.read(takeLine(newLine, port.encoding), demand);
      }),
    ),
});

const SerialWrite = defineOperator({
  name: 'SerialWrite',
  summary: 'Writes each array of bytes to a serial port.',
  kind: 'sink',
  properties: { PortName },
  effects: ['port'],
  inputs: 1,
  build(node) {
    if (!holdsBytes(node.inputs[0])) node.convertInput(0, Bytes);
    return {
      create: ([source], properties, context) =>
        defer(() =>
          usingPort(context, required(properties.PortName, 'PortName'), (port) =>
            map(source, (bytes) => (port.send(Buffer.from((bytes ?? nullValue('write it')) as number[])), bytes)),
          ),
        ),
    };
  },
});

const SerialWriteLine = defineOperator({
  name: 'SerialWriteLine',
  aliases: ['Bonsai.IO.SerialStringWrite'],
  summary: 'Writes each element to a serial port as a line of text.',
  kind: 'sink',
  properties: { PortName, NewLine },
  effects: ['port'],
  inputs: 1,
  build({ inputs: [input] }) {
    const format = formatterOf(input);
    return {
      create: ([source], { PortName, NewLine }, context) =>
        defer(() =>
          usingPort(context, required(PortName, 'PortName'), (port) => {
            const newLine = NewLine ? unescaped(NewLine) : port.newLine;
            return map(source, (value) => {
              port.send(port.encoding.encode(format(value ?? nullValue('write it')) + newLine));
              return value;
            });
          }),
        ),
    };
  },
});

export const serialOperators = [CreateSerialPort, SerialRead, SerialReadLine, SerialWrite, SerialWriteLine];
