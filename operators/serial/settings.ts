import { property, type ValuesOf } from '../../src/compiler/index.js';
import { defineEnum, Types } from '../../src/dotnet/index.js';
import { HANDSHAKES, STOP_BITS } from '../../src/transport/serial-port.js';

const namespace = 'System.IO.Ports';

export const Parity = defineEnum({ name: 'Parity', namespace, members: ['None', 'Odd', 'Even', 'Mark', 'Space'] });
export const StopBits = defineEnum({ name: 'StopBits', namespace, members: STOP_BITS });
export const Handshake = defineEnum({ name: 'Handshake', namespace, members: HANDSHAKES });

const NO_EFFECT = "A setting of Windows' driver, which has no effect here.";

export const portProperties = {
  PortName: property(Types.String, null, 'The port, such as COM3 or /dev/ttyUSB0.'),
  BaudRate: property(Types.Int32, 9600, 'The speed, in bits a second.'),
  Encoding: property(Types.String, null, 'How text is sent: us-ascii if empty, utf-8, utf-16 or iso-8859-1.'),
  NewLine: property(Types.String, '\\r\\n', 'What ends a line, with the escapes of C#.'),
  Parity: property(Parity, 0, 'The parity bit.'),
  ParityReplace: property(Types.Byte, 63, NO_EFFECT),
  DataBits: property(Types.Int32, 8, 'The bits in a byte, from 5 to 8.'),
  StopBits: property(StopBits, STOP_BITS.One, 'The stop bits after a byte.'),
  Handshake: property(Handshake, HANDSHAKES.None, 'The flow control.'),
  DiscardNull: property(Types.Boolean, false, 'Whether to drop the zero bytes that arrive.'),
  DtrEnable: property(Types.Boolean, false, 'Whether to raise the Data Terminal Ready line.'),
  RtsEnable: property(Types.Boolean, false, 'Whether to raise the Request To Send line.'),
  ReadBufferSize: property(Types.Int32, 4096, NO_EFFECT),
  WriteBufferSize: property(Types.Int32, 2048, NO_EFFECT),
  ReceivedBytesThreshold: property(Types.Int32, 1, NO_EFFECT),
};

export type PortSettings = ValuesOf<typeof portProperties> & { readonly PortName: string };

export const DEFAULT_SETTINGS = Object.fromEntries(
  Object.entries(portProperties).map(([name, definition]) => [name, definition.default]),
) as ValuesOf<typeof portProperties>;
