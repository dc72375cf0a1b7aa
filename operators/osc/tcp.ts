// OSC 1.0 over a stream: each packet follows its size.
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { MEGABYTE } from '../../src/support/text-file.js';
import { ByteQueue } from '../../src/transport/byte-queue.js';
import { checkBacklog, CLOSING_MILLISECONDS, type Link, type LinkListener } from '../../src/transport/link.js';
import { checkedPort, networkFault } from './network-fault.js';
import { badPacket, encode } from './wire.js';

const LARGEST_PACKET = 64 * MEGABYTE;

function readPackets(socket: Socket, listener: LinkListener): void {
  const queue = new ByteQueue();
  let size: number | undefined;
  socket.on('data', (bytes) => {
    queue.push(bytes);
    try {
      while ((size ??= queue.take(4)?.readUInt32BE()) !== undefined) {
        if (size > LARGEST_PACKET) badPacket(`its size is past the limit of ${LARGEST_PACKET / MEGABYTE} MB`);
        const packet = queue.take(size);
        if (packet === undefined) return;
        size = undefined;
        listener.receive(packet);
      }
    } catch (error) {
      socket.destroy();
      listener.fail(error);
    }
  });
  // A broken connection closes too, and that is how it is noticed.
  socket.on('error', () => undefined);
}

function writePacket(socket: Socket, packet: Buffer): void {
  checkBacklog(socket.writableLength);
  socket.write(Buffer.concat([encode.int32(packet.length), packet]));
}

function closeSocket(socket: Socket): Promise<void> {
  return new Promise((done, fail) => {
    if (socket.destroyed) return done();
    const timer = setTimeout(() => {
      fail(networkFault('send the last messages', new Error('the other side does not read them')));
      socket.destroy();
    }, CLOSING_MILLISECONDS);
    socket.once('close', () => done(clearTimeout(timer))).destroySoon();
  });
}

export interface TcpSettings {
  readonly Port: number;
  readonly NoDelay: boolean;
}

export async function openTcpClient(
  { HostName, Port, NoDelay }: TcpSettings & { readonly HostName: string | null },
  listener: LinkListener,
  abandoned: AbortSignal,
): Promise<Link> {
  const { Socket } = await import('node:net');
  const socket = new Socket().setNoDelay(NoDelay);
  const remote = `${HostName ?? ''}:${Port}`;
  try {
    if (!HostName) throw new Error('HostName is not set');
    socket.connect({ host: HostName, port: checkedPort(Port), autoSelectFamily: true });
    await once(socket, 'connect', { signal: abandoned });
  } catch (cause) {
    socket.destroy();
    throw networkFault(`connect to ${remote}`, abandoned.aborted ? new Error('there was no answer') : cause);
  }
  readPackets(socket, listener);
  socket.on('close', () => listener.end());
  return {
    send(packet) {
      if (!socket.writable) throw networkFault(`send to ${remote}`, new Error('it has closed the connection'));
      writePacket(socket, packet);
    },
    close: () => closeSocket(socket),
  };
}

export async function openTcpServer({ Port, NoDelay }: TcpSettings, listener: LinkListener): Promise<Link> {
  const { createServer } = await import('node:net');
  const clients = new Set<Socket>();
  const server = createServer({ noDelay: NoDelay }, (socket) => {
    clients.add(socket.on('close', () => clients.delete(socket)));
    readPackets(socket, listener);
  });
  try {
    await once(server.listen(checkedPort(Port), '0.0.0.0'), 'listening');
  } catch (cause) {
    throw networkFault(`open TCP port ${Port}`, cause);
  }
  server.on('error', (cause) => listener.fail(networkFault(`accept a client on TCP port ${Port}`, cause)));
  return {
    send(packet) {
      for (const client of clients) if (client.writable) writePacket(client, packet);
    },
    async close() {
      server.close();
      await Promise.all([...clients].map(closeSocket));
    },
  };
}
