import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import type { SerialPort } from 'serialport';
import { causeOf, ShohinError } from '../support/errors.js';
import { MEGABYTE } from '../support/text-file.js';
import { checkBacklog, CLOSING_MILLISECONDS, type Link, type LinkListener } from './link.js';

export const HANDSHAKES = { None: 0, XOnXOff: 1, RequestToSend: 2, RequestToSendXOnXOff: 3 };
export const STOP_BITS = { None: 0, One: 1, Two: 2, OnePointFive: 3 };

/** As .NET's SerialPort has them, with its enums as numbers. */
export interface SerialSettings {
  readonly PortName: string;
  readonly BaudRate: number;
  readonly DataBits: number;
  readonly Parity: number;
  readonly StopBits: number;
  readonly Handshake: number;
  readonly DtrEnable: boolean;
  readonly RtsEnable: boolean;
}

const PARITIES = ['none', 'odd', 'even', 'mark', 'space'] as const;
const STOP_BIT_COUNTS = [undefined, 1, 2, 1.5] as const;
/** Over two minutes' worth at a million baud. */
const MOST_UNSENT_BYTES = 16 * MEGABYTE;
const BITS_PER_BYTE_SENT = 12;
const HANG_UP_CHECK_MILLISECONDS = 250;

async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (cause) {
    throw new ShohinError('missing-dependency', 'serial ports need the serialport package, which cannot be loaded', {
      hint: 'npm install serialport',
      cause,
    });
  }
}

function portFault(action: string, { PortName }: SerialSettings, cause: unknown): ShohinError {
  const isWindowsName = /^COM\d+$/i.test(PortName) && process.platform !== 'win32';
  const words = causeOf(cause).replace(/^Error:? |, cannot open .*$/g, '');
  return new ShohinError('connection-failed', `cannot ${action} the serial port ${PortName}: ${words}`, {
    hint: isWindowsName ? 'on this system a port has a name such as /dev/ttyUSB0' : undefined,
    cause,
  });
}

async function openWith(Port: typeof SerialPort, settings: SerialSettings): Promise<SerialPort> {
  const { PortName, BaudRate, DataBits, Parity, StopBits, Handshake } = settings;
  const stopBits = STOP_BIT_COUNTS[StopBits];
  if (BaudRate <= 0) throw new Error('BaudRate must be above 0');
  if (DataBits < 5 || DataBits > 8) throw new Error('DataBits must be from 5 to 8');
  if (stopBits === undefined) throw new Error('StopBits must be One, OnePointFive or Two');
  const xOnXOff = (Handshake & HANDSHAKES.XOnXOff) !== 0;
  const port = new Port({
    path: PortName,
    baudRate: BaudRate,
    dataBits: DataBits as 5 | 6 | 7 | 8,
    parity: PARITIES[Parity],
    stopBits,
    xon: xOnXOff,
    xoff: xOnXOff,
    rtscts: (Handshake & HANDSHAKES.RequestToSend) !== 0,
    // Otherwise DTR is pulsed, which resets an Arduino. .NET leaves it as DtrEnable says.
    hupcl: settings.DtrEnable,
    autoOpen: false,
  });
  await promisify(port.open).call(port);
  return port;
}

/** A virtual port has no control lines, which matters only if one is wanted. */
function setControlLines(port: SerialPort, settings: SerialSettings, warn: (message: string) => void): Promise<void> {
  const { PortName, DtrEnable, RtsEnable, Handshake } = settings;
  const rts = RtsEnable || (Handshake & HANDSHAKES.RequestToSend) !== 0;
  return new Promise((done) =>
    port.set({ dtr: DtrEnable, rts }, (error) => {
      if (error && (DtrEnable || RtsEnable)) warn(`the serial port ${PortName} does not let DTR and RTS be set`);
      done();
    }),
  );
}

async function drainAndClose(port: SerialPort, settings: SerialSettings): Promise<void> {
  if (!port.isOpen) return;
  const sendingMilliseconds = (1000 * BITS_PER_BYTE_SENT * port.writableLength) / settings.BaudRate;
  let timer: NodeJS.Timeout | undefined;
  const drained = await new Promise<boolean>((done) => {
    timer = setTimeout(done, CLOSING_MILLISECONDS + sendingMilliseconds, false);
    port.end(() => done(true));
  });
  clearTimeout(timer);
  await new Promise((done) => port.close(done));
  if (!drained) throw portFault('write to', settings, new Error('the device does not take the last bytes'));
}

/**
 * If a port goes away between two reads, each later one gives no bytes, and serialport tries again for ever. Such a
 * port has stopped being a terminal.
 */
function watchForHangUp(port: SerialPort): void {
  const descriptor = port.port?.fd;
  if (process.platform === 'win32' || typeof descriptor !== 'number' || !isatty(descriptor)) return;
  const check = (): void => {
    if (port.isOpen && !isatty(descriptor)) port.close(() => undefined, new Error('it hung up'));
  };
  const timer = setInterval(check, HANG_UP_CHECK_MILLISECONDS).unref();
  port.once('close', () => clearInterval(timer));
}

export async function openSerialPort(
  settings: SerialSettings,
  warn: (message: string) => void,
  listener: LinkListener,
): Promise<Link> {
  const port = await openWith(await loadSerialPort(), settings).catch((cause: unknown) => {
    throw portFault('open', settings, cause);
  });
  port.on('error', (cause) => listener.fail(portFault('use', settings, cause)));
  port.on('close', (cause: Error | null) => {
    if (cause) listener.fail(portFault('use', settings, new Error('it was disconnected', { cause })));
  });
  watchForHangUp(port);
  await setControlLines(port, settings, warn);
  port.on('data', (bytes: Buffer) => listener.receive(bytes));
  return {
    send: (bytes) => (checkBacklog(port.writableLength, MOST_UNSENT_BYTES), void port.write(bytes)),
    close: () => drainAndClose(port, settings),
  };
}
