import { CORE } from '../../src/harp/core-registers.js';
import { READ } from '../../src/harp/enums.js';
import { messageOfValues, type HarpMessage } from '../../src/harp/message.js';
import { KINDS } from '../../src/harp/payload.js';
import { MessageScanner } from '../../src/harp/scanner.js';
import { flow, keepingAlive, type OperatorContext, type Sink } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { Connection, Connections } from '../../src/transport/connection.js';
import type { Link, LinkListener } from '../../src/transport/link.js';
import { HANDSHAKES, openSerialPort, STOP_BITS } from '../../src/transport/serial-port.js';
import type { Sequence } from './sequences.js';
import { Session, type DeviceSettings } from './session.js';

// These waits concern the wire and not the workflow, so they are not on the run's clock.
const ANSWER_MILLISECONDS = 3000;
const SILENCE_MILLISECONDS = 100;

const LINE = {
  BaudRate: 1_000_000,
  DataBits: 8,
  Parity: 0,
  StopBits: STOP_BITS.One,
  Handshake: HANDSHAKES.RequestToSend,
  DtrEnable: true,
  RtsEnable: false,
};

/** Calls `action` only after the bytes that came during a busy spell have had their turn. */
function afterWaiting(milliseconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(() => setImmediate(action), milliseconds).unref();
}

class DeviceConnection extends Connection {
  private readonly scanner = new MessageScanner();
  private out: Sink | undefined;
  private session: Session | undefined;
  private receivedBytes = 0;
  private silence: NodeJS.Timeout | undefined;
  private isBroken = false;

  constructor(
    context: OperatorContext,
    private readonly settings: DeviceSettings,
  ) {
    super(context, (listener) => this.openPort(listener));
  }

  messages(): Sequence {
    return flow((out) => {
      this.out = out;
      this.sendMessage(messageOfValues({ messageType: READ, address: CORE.WhoAmI }, KINDS.U16, []));
    });
  }

  override close(): Promise<void> {
    this.out = undefined;
    clearTimeout(this.silence);
    if (!this.isBroken) this.session?.end();
    return super.close();
  }

  protected receive(bytes: Buffer): void {
    this.receivedBytes += bytes.length;
    this.scanner.push(bytes);
    this.passOn();
  }

  private async openPort(listener: LinkListener): Promise<Link> {
    const fail = (error: unknown): void => {
      this.isBroken = true;
      listener.fail(error);
    };
    const settings = { ...LINE, PortName: this.settings.portName };
    // A port with no control lines, such as a virtual one, is none the worse for Harp.
    const link = await openSerialPort(settings, () => undefined, { ...listener, fail });
    afterWaiting(ANSWER_MILLISECONDS, () =>
      this.inlet.push(() => this.session?.isUnderWay || this.out?.error(this.noAnswer())),
    );
    return link;
  }

  private sendMessage(message: HarpMessage): void {
    this.send(Buffer.from(message.MessageBytes));
  }

  private passOn(): void {
    const { scanner, context } = this;
    for (let message; this.out !== undefined && (message = scanner.next());) {
      if (this.session === undefined) this.identify(message, this.out);
      else this.session.receive(message);
      if (context.trampoline.unwinding) return context.trampoline.afterwards(() => this.passOn());
    }
    // A port that opens on a running device starts in the middle of a message, which is no fault.
    if (!this.session?.isUnderWay) scanner.skipped = 0;
    if (scanner.skipped > 0)
      context.warn(`some bytes from ${this.settings.portName} are in no Harp message, and are skipped`);
    scanner.skipped = 0;
    clearTimeout(this.silence);
    if (scanner.pending > 0 && this.out !== undefined) this.silence = this.watchForFalseStart();
  }

  /** Junk that looks like the start of a long message would hold back the true ones behind it. */
  private watchForFalseStart(): NodeJS.Timeout {
    const before = this.receivedBytes;
    return afterWaiting(SILENCE_MILLISECONDS, () =>
      this.inlet.push(() => this.receivedBytes === before && this.scanner.skipFalseStart() && this.passOn()),
    );
  }

  private identify(message: HarpMessage, out: Sink): void {
    if (message.Address !== CORE.WhoAmI || message.MessageType !== READ || message.payloadLength !== 2) return;
    const { model, portName } = this.settings;
    const [found, { whoAmI = 0, name } = {}] = [message.value(KINDS.U16), model.description];
    if (whoAmI !== 0 && found !== whoAmI) {
      const cause = `the device on ${portName} has WhoAmI ${found}, but ${name} has ${whoAmI}`;
      return out.error(new ShohinError('wrong-device', cause, { hint: 'see which board is on which port' }));
    }
    this.session = new Session(this.settings, out, (command) => this.sendMessage(command));
    this.session.begin();
  }

  private noAnswer(): ShohinError {
    const { portName } = this.settings;
    const question = this.session === undefined ? 'WhoAmI' : 'OperationControl';
    const heard =
      this.session === undefined && this.receivedBytes > 0 ? `, though ${this.receivedBytes} other bytes came` : '';
    return new ShohinError(
      'no-answer',
      `nothing on ${portName} answered ${question} in ${ANSWER_MILLISECONDS / 1000} s${heard}`,
      {
        hint: 'see that a Harp device is on that port, and has power',
      },
    );
  }
}

class DevicePorts extends Connections<DeviceConnection> {
  /** No two subscriptions share a connection. If they share a port, the second cannot open it. */
  opened = 0;
}

export function serialDevice(settings: DeviceSettings, context: OperatorContext): Sequence {
  const ports = context.shared(DevicePorts, () => new DevicePorts());
  const connect = (): DeviceConnection => new DeviceConnection(context, settings);
  return keepingAlive(
    context,
    flow((out) => void ports.use(String(ports.opened++), context, connect, (port) => port.messages()).subscribe(out)),
  );
}
