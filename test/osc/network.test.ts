import { once } from 'node:events';
import { connect } from 'node:net';
import { toBuffer } from 'osc-min';
import { describe, expect, it, vi } from 'vitest';
import { finish, start } from '../io/start.js';
import { range, source, type Node } from '../io/workflow-text.js';
import { framed, freeTcpPort, freeUdpPort, LOOPBACK, messagesOn, tcpServer, udpPeer } from './peer.js';

const receive = (TypeTag: string, Address = '/in') =>
  source('osc:ReceiveMessage', { Address, TypeTag, Connection: 'rig' });
const send = (values: Node) => values.to('osc:SendMessage', { Connection: 'rig', Address: '/out' });
const integer = (value: number) => ({ address: '/in', args: [{ type: 'integer' as const, value }] });

describe('over UDP', () => {
  const udp = (RemotePort: number, Port = 0) =>
    source('osc:CreateUdpClient', { Name: 'rig', Port, RemoteHostName: LOOPBACK, RemotePort });

  /** The run says hello, from which the peer learns its port. */
  async function talk(...ends: Node[]) {
    const peer = await udpPeer();
    const hello = peer.nextSender();
    const started = await start([udp(peer.port), send(range(1)), ...ends]);
    const { port } = await hello;
    return { ...started, peer, tell: (bytes: NodeJS.ArrayBufferView) => peer.socket.send(bytes, port, LOOPBACK) };
  }

  it('sends all that it has, then ends and frees its port', async () => {
    const [peer, port] = [await udpPeer(), await freeUdpPort()];
    const ends = [udp(peer.port, port), send(range(2).select('new(it as N, "a" as S, Single(0.5) as F)'))];
    expect([(await finish(ends)).outcome, (await finish(ends)).outcome]).toEqual(['idle', 'idle']);
    await vi.waitFor(() => expect(peer.received).toEqual([0, 1, 0, 1].map((n) => ['/out', n, 'a', 0.5])));
  });

  it('answers the messages for its address', async () => {
    const { peer, tell } = await talk(send(receive('i').select('it * 2')));
    for (const packet of [integer(4), { address: '/other', args: ['x'] }, { ...integer(5), address: '/i?' }]) {
      tell(toBuffer(packet));
    }
    await vi.waitFor(() => expect(peer.received).toEqual([0, 8, 10].map((n) => ['/out', n])));
  });

  it('holds a bundle until its time', async () => {
    const { lines, tell } = await talk(receive('i').print());
    tell(toBuffer({ timetag: new Date(Date.now() + 500), elements: [integer(3)] }));
    tell(toBuffer({ timetag: [0, 1], elements: [integer(1), integer(2)] }));
    await vi.waitFor(() => expect(lines).toEqual(['1', '2', '3']), 3000);
  });

  it('fails on a packet that is not OSC', async () => {
    const { run, tell } = await talk(receive('i'));
    tell(Buffer.from('hello'));
    await expect(run.done).rejects.toThrow(/ReceiveMessage: the OSC packet is not valid/);
  });

  it('does not mind that nobody listens', async () => {
    const ticks = source('rx:Timer', { Period: 'PT0.005S' }).take(5);
    expect((await finish([udp(await freeUdpPort()), send(ticks)])).outcome).toBe('idle');
  });

  it('says that a port is taken, or is no port', async () => {
    const { port } = await udpPeer();
    await expect(finish([udp(0, port)])).rejects.toThrow(`cannot open UDP port ${port}: the port is in use`);
    await expect(finish([udp(0, 70_000)])).rejects.toThrow(/from 0 to 65535/);
  });

  it('opens the same port again at once', async () => {
    const end = udp(0, await freeUdpPort())
      .take(1)
      .to('rx:RepeatCount', { Count: 3 });
    expect((await finish([end])).outcome).toBe('completed');
  });

  it('keeps the connections of two runs apart', async () => {
    const [first, second] = await Promise.all([talk(receive('i').print()), talk(receive('i').print())]);
    first.tell(toBuffer(integer(1)));
    second.tell(toBuffer(integer(2)));
    await vi.waitFor(() => expect([first.lines, second.lines]).toEqual([['1'], ['2']]));
  });

  it('takes a connection from Osc.config', async () => {
    const peer = await udpPeer();
    const config = `<TransportConfigurationSettings xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
      <TransportConfiguration xsi:type="UdpConfiguration">
        <Name>rig</Name><RemoteHostName>${LOOPBACK}</RemoteHostName><RemotePort>${peer.port}</RemotePort>
      </TransportConfiguration>
    </TransportConfigurationSettings>`;
    await finish([send(range(1, 7))], { files: { 'Osc.config': config } });
    await vi.waitFor(() => expect(peer.received).toEqual([['/out', 7]]));
  });
});

describe('over TCP', () => {
  const client = (Port: number) => source('osc:CreateTcpClient', { Name: 'rig', HostName: LOOPBACK, Port });

  async function serving() {
    const Port = await freeTcpPort();
    const started = await start([source('osc:CreateTcpServer', { Name: 'rig', Port }), send(receive('i'))]);
    const join = () =>
      vi.waitFor(async () => {
        const socket = connect(Port, LOOPBACK).setNoDelay();
        await once(socket, 'connect');
        return { socket, received: messagesOn(socket) };
      });
    return { ...started, join };
  }

  it('delivers in order what was sent before the connection opened', async () => {
    const { server, port } = await tcpServer();
    const accepted = once(server, 'connection').then(([socket]) => messagesOn(socket));
    await finish([client(port), send(range(5000))]);
    const received = await accepted;
    await vi.waitFor(() => expect(received).toEqual(Array.from({ length: 5000 }, (_, n) => ['/out', n])));
  });

  it('receives in order, and completes when the server closes', async () => {
    const { server, port } = await tcpServer();
    const values = Array.from({ length: 20_000 }, (_, n) => n);
    server.on('connection', (socket) => socket.end(Buffer.concat(values.map((n) => framed(integer(n))))));
    const { lines, outcome } = await finish([client(port), receive('i').print().to('WorkflowOutput')]);
    expect([lines, outcome]).toEqual([values.map(String), 'completed']);
  });

  it('fails when nothing listens, even if the workflow is over by then', async () => {
    const port = await freeTcpPort();
    await expect(finish([client(port), send(range(1)).to('WorkflowOutput')])).rejects.toThrow(/nothing listens there/);
  });

  it('connects anew under Retry', async () => {
    const Port = await freeTcpPort();
    const { lines } = await start([client(Port).select('"trying"').print().to('rx:Retry')]);
    await vi.waitFor(() => expect(lines.length).toBeGreaterThan(1));
    const { server } = await tcpServer(Port);
    await once(server, 'connection');
  });

  it('serves several clients, joins split packets, and closes them when it stops', async () => {
    const { run, join } = await serving();
    const [leaver, first, second] = [await join(), await join(), await join()];
    second.socket.write(framed(integer(1)));
    await vi.waitFor(() => expect(second.received).toHaveLength(1));
    leaver.socket.resetAndDestroy();
    for (const byte of framed(integer(2))) await new Promise((done) => first.socket.write(Buffer.of(byte), done));
    const both = [1, 2].map((n) => ['/out', n]);
    await vi.waitFor(() => expect([first.received, second.received]).toEqual([both, both]));
    await Promise.all([once(first.socket, 'close'), once(second.socket, 'close'), run.stop()]);
  });

  it('refuses a size past the limit', async () => {
    const { run, join } = await serving();
    (await join()).socket.write('text');
    await expect(run.done).rejects.toThrow(/limit of 64 MB/);
  });
});
