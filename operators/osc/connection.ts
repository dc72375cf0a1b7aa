import type { Observable } from 'rxjs';
import { Subject, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { quote } from '../../src/dotnet/faults.js';
import { Connection, Connections } from '../../src/transport/connection.js';
import type { OpenLink } from '../../src/transport/link.js';
import { configuredTransport } from './transports.js';

export class OscConnection extends Connection {
  readonly packets = new Subject<Buffer>();

  protected receive(packet: Buffer): void {
    this.packets.next(packet);
  }

  protected override end(): void {
    this.packets.complete();
  }
}

function unknownConnection(name: string): never {
  throw new ShohinError('unknown-connection', `no OSC connection named ${quote(name)} is open`, {
    hint: 'a CreateUdpClient, CreateTcpClient or CreateTcpServer with that Name must start before this node',
  });
}

/** The sequence that `sequenceOf` makes from the named connection, which `open` opens if nothing has yet. */
export function usingConnection<Value>(
  context: OperatorContext,
  name: string,
  sequenceOf: (connection: OscConnection) => Observable<Value>,
  open?: OpenLink,
): Observable<Value> {
  const create = (): OscConnection =>
    new OscConnection(context, configuredTransport(name, context) ?? open ?? unknownConnection(name));
  return context.shared(OscConnection, () => new Connections<OscConnection>()).use(name, context, create, sequenceOf);
}
