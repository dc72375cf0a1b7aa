import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { fromBuffer, toBuffer, type OscPacketInput } from 'osc-min';
import { onTestFinished } from 'vitest';

export const LOOPBACK = '127.0.0.1';

export const bytesOf = (view: DataView) => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

function summaryOf(bytes: Buffer) {
  const message = fromBuffer(bytes);
  return message.oscType === 'message' ? [message.address, ...message.args.map(({ value }) => value)] : [];
}

/** osc-min on a UDP port of its own. */
export async function udpPeer() {
  const socket = createSocket('udp4');
  const received: unknown[][] = [];
  await once(socket.bind(0, LOOPBACK), 'listening');
  socket.on('message', (bytes) => received.push(summaryOf(bytes)));
  onTestFinished(() => void socket.close());
  return { socket, received, port: socket.address().port, nextSender: async () => (await once(socket, 'message'))[1] };
}

export async function tcpServer(port = 0) {
  const server = createServer();
  await once(server.listen(port, LOOPBACK), 'listening');
  onTestFinished(() => void server.close());
  return { server, port: (server.address() as AddressInfo).port };
}

export async function freeTcpPort() {
  const { server, port } = await tcpServer();
  await once(server.close(), 'close');
  return port;
}

export async function freeUdpPort() {
  const socket = createSocket('udp4');
  await once(socket.bind(0, LOOPBACK), 'listening');
  const { port } = socket.address();
  await once(socket.close(), 'close');
  return port;
}

export function framed(packet: OscPacketInput) {
  const bytes = bytesOf(toBuffer(packet));
  const size = Buffer.alloc(4);
  size.writeUInt32BE(bytes.length);
  return Buffer.concat([size, bytes]);
}

/** The messages that come over a stream, as they come. */
export function messagesOn(socket: Socket) {
  const received: unknown[][] = [];
  let rest = Buffer.alloc(0);
  socket.on('data', (bytes) => {
    rest = Buffer.concat([rest, bytes]);
    for (let end; rest.length >= 4 && rest.length >= (end = 4 + rest.readUInt32BE()); rest = rest.subarray(end)) {
      received.push(summaryOf(rest.subarray(4, end)));
    }
  });
  onTestFinished(() => void socket.destroy());
  return received;
}
