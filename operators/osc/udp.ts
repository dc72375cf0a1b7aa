import { once } from 'node:events';
import type { Link, LinkListener } from '../../src/transport/link.js';
import { checkedPort, networkFault } from './network-fault.js';

export interface UdpSettings {
  readonly Port: number;
  readonly RemoteHostName: string | null;
  readonly RemotePort: number;
}

export async function openUdp(settings: UdpSettings, listener: LinkListener): Promise<Link> {
  const { Port, RemoteHostName, RemotePort } = settings;
  const { createSocket } = await import('node:dgram');
  const socket = createSocket('udp4');
  const remote = `${RemoteHostName ?? ''}:${RemotePort}`;
  let action = `open UDP port ${Port}`;
  try {
    socket.on('message', (packet) => listener.receive(packet));
    await once(socket.bind(checkedPort(Port)), 'listening');
    if (RemotePort > 0) {
      action = `reach ${remote}`;
      if (!RemoteHostName) throw new Error('RemoteHostName is not set');
      socket.setBroadcast(true);
      socket.connect(checkedPort(RemotePort), RemoteHostName);
      await once(socket, 'connect');
    }
  } catch (cause) {
    socket.close();
    throw networkFault(action, cause);
  }

  const report = (cause: NodeJS.ErrnoException): void => {
    // Nobody listens there yet, which is no fault of a sender.
    if (cause.code !== 'ECONNREFUSED') listener.fail(networkFault(`send to ${remote}`, cause));
  };
  socket.on('error', report);
  let lastSent = Promise.resolve();
  const send = (packet: Buffer, done: () => void, mayRetry: boolean): void =>
    socket.send(packet, (cause: NodeJS.ErrnoException | null) => {
      // The refusal is of an earlier packet, and this one has not left.
      if (cause?.code === 'ECONNREFUSED' && mayRetry) return send(packet, done, false);
      if (cause) report(cause);
      done();
    });
  return {
    send(packet) {
      if (RemotePort <= 0) throw networkFault('send', new Error('the UDP connection has no RemotePort'));
      lastSent = new Promise((done) => send(packet, done, true));
    },
    close: () => lastSent.then(() => new Promise((done) => socket.close(done))),
  };
}
