import type { Observable } from 'rxjs';
import { flow, keepingAlive, type OperatorContext, type Sink } from '../../src/runtime/index.js';
import { MEGABYTE } from '../../src/support/text-file.js';
import { ByteQueue } from '../../src/transport/byte-queue.js';
import { Connection, Connections } from '../../src/transport/connection.js';
import { openSerialPort } from '../../src/transport/serial-port.js';
import { findSettings, readSettings } from '../kit/settings-file.js';
import { DEFAULT_SETTINGS, portProperties, type PortSettings } from './settings.js';
import { encodingNamed, unescaped, type TextEncoding } from './text.js';

const MOST_UNREAD_BYTES = 16 * MEGABYTE;

/** Takes one element from what has arrived, if all of it is there. */
export type Take = (unread: ByteQueue) => unknown;

interface Reader {
  readonly out: Sink;
  readonly take: Take;
  /** How many elements it has asked for and not had. */
  wanted: number;
  asksForMore: boolean;
}

/** Bytes wait here until a node reads them, and each is read once. */
export class SerialConnection extends Connection {
  readonly encoding: TextEncoding;
  readonly newLine: string;
  private readonly unread = new ByteQueue();
  private readonly readers = new Set<Reader>();

  constructor(
    context: OperatorContext,
    readonly settings: PortSettings,
  ) {
    super(context, (listener) => openSerialPort(settings, (message) => context.warn(message), listener));
    this.encoding = encodingNamed(settings.Encoding ?? '');
    this.newLine = unescaped(settings.NewLine || '\n');
  }

  /** Reads without end, or once for each element of `demand`. */
  read(take: Take, demand: Observable<unknown> | undefined): Observable<unknown> {
    const reading = flow((out) => {
      const reader: Reader = { out, take, wanted: demand === undefined ? Infinity : 0, asksForMore: true };
      this.readers.add(reader);
      out.add(() => this.readers.delete(reader));
      if (demand === undefined) return this.serveSoon();
      out.listen(demand, {
        next: () => {
          reader.wanted += 1;
          this.serveSoon();
        },
        complete: () => {
          reader.asksForMore = false;
          if (reader.wanted === 0) out.complete();
        },
      });
    });
    return keepingAlive(this.context, reading);
  }

  protected receive(bytes: Buffer): void {
    this.unread.push(this.settings.DiscardNull ? Buffer.from(bytes.filter((byte) => byte !== 0)) : bytes);
    if (this.unread.length > MOST_UNREAD_BYTES) {
      this.unread.take(this.unread.length);
      this.context.warn(
        `${MOST_UNREAD_BYTES / MEGABYTE} MB from ${this.settings.PortName} were not read, and are dropped`,
      );
    }
    this.serve();
  }

  private serveSoon(): void {
    this.inlet.push(() => this.serve());
  }

  private serve(): void {
    for (const reader of this.readers) {
      const element = reader.wanted > 0 && !reader.out.isAbandoned ? reader.take(this.unread) : undefined;
      if (element === undefined) continue;
      reader.out.next(element);
      if (--reader.wanted === 0 && !reader.asksForMore) reader.out.complete();
      return this.serveSoon();
    }
  }
}

/** The sequence that `sequenceOf` makes from the port of that name or alias, which is opened if nothing has it open. */
export function usingPort<Value>(
  context: OperatorContext,
  name: string,
  sequenceOf: (connection: SerialConnection) => Observable<Value>,
  given: typeof DEFAULT_SETTINGS = DEFAULT_SETTINGS,
): Observable<Value> {
  const create = (): SerialConnection => {
    const PortName = given.PortName || name;
    const entry = findSettings('SerialPort.config', ['PortName', PortName], context);
    return new SerialConnection(context, { ...(entry ? readSettings(entry, portProperties) : given), PortName });
  };
  return context
    .shared(SerialConnection, () => new Connections<SerialConnection>())
    .use(name, context, create, sequenceOf);
}
