import { property, type Properties, type ValuesOf } from '../../src/compiler/index.js';
import { instanceAttribute } from '../../src/document/xml.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { Types } from '../../src/dotnet/index.js';
import type { Link, LinkListener, OpenLink } from '../../src/transport/link.js';
import { findSettings, readSettings } from '../kit/settings-file.js';
import { openTcpClient, openTcpServer } from './tcp.js';
import { openUdp } from './udp.js';

export interface Transport<Definitions extends Properties = Properties> {
  readonly operator: string;
  /** Its `xsi:type` in Osc.config. */
  readonly configuration: string;
  readonly summary: string;
  readonly properties: Definitions;
  open(values: ValuesOf<Definitions>, listener: LinkListener, abandoned: AbortSignal): Promise<Link>;
}

const transport = <Definitions extends Properties>(definition: Transport<Definitions>): Transport => definition;

const NoDelay = property(Types.Boolean, false, 'Whether to send each message at once, without gathering small ones.');

export const TRANSPORTS = [
  transport({
    operator: 'CreateUdpClient',
    configuration: 'UdpConfiguration',
    summary: 'Opens a named OSC connection over UDP.',
    properties: {
      Port: property(Types.Int32, 0, 'The port to receive on, on every interface: any free one if 0.'),
      RemoteHostName: property(Types.String, null, 'The host to send to.'),
      RemotePort: property(Types.Int32, 0, 'The port to send to. If set, only messages from there are received.'),
    },
    open: openUdp,
  }),
  transport({
    operator: 'CreateTcpClient',
    configuration: 'TcpClientConfiguration',
    summary: 'Opens a named OSC connection to a TCP server.',
    properties: {
      HostName: property(Types.String, null, "The server's host."),
      Port: property(Types.Int32, 0, "The server's port."),
      NoDelay,
    },
    open: openTcpClient,
  }),
  transport({
    operator: 'CreateTcpServer',
    configuration: 'TcpServerConfiguration',
    summary: 'Opens a named OSC connection that receives from any number of TCP clients, and sends to them all.',
    properties: {
      Port: property(Types.Int32, 0, 'The port to listen on, on every interface.'),
      NoDelay,
      AllowNatTraversal: property(Types.Boolean, false, 'A setting of Windows, which has no effect here.'),
    },
    open: openTcpServer,
  }),
];

export function configuredTransport(name: string, context: OperatorContext): OpenLink | undefined {
  const entry = findSettings('Osc.config', ['Name', name], context);
  const found = entry && TRANSPORTS.find(({ configuration }) => configuration === instanceAttribute(entry, 'type'));
  return found && found.open.bind(undefined, readSettings(entry, found.properties));
}
