// usage: node rig.mjs [PORT] [MILLISECONDS_A_BIN] < bins
// Plays a rig's part: sends each line of spike counts over OSC, and prints the positions that come back.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { fromBuffer, toBuffer } from 'osc-min';

const [port = '9000', pause = '33'] = process.argv.slice(2);
const bins = (await text(process.stdin)).trim().split('\n');
const server = createServer({ noDelay: true }).listen(Number(port), '127.0.0.1');
await once(server, 'listening');
console.error(`waiting for the decoder on 127.0.0.1:${server.address().port}`);
const [socket] = await once(server, 'connection');
server.close();

// Over TCP, each packet follows its length.
function send(address, ...args) {
  const { buffer, byteOffset, byteLength } = toBuffer({ address, args });
  const length = Buffer.alloc(4);
  length.writeInt32BE(byteLength);
  socket.write(Buffer.concat([length, Buffer.from(buffer, byteOffset, byteLength)]));
}

async function* messages() {
  let received = Buffer.alloc(0);
  for await (const chunk of socket) {
    received = Buffer.concat([received, chunk]);
    for (let end; received.length >= 4 && received.length >= (end = 4 + received.readInt32BE());) {
      yield fromBuffer(received.subarray(4, end));
      received = received.subarray(end);
    }
  }
}

async function play() {
  for (const bin of bins) {
    send('/counts', Buffer.from(JSON.parse(bin)));
    await setTimeout(Number(pause));
  }
  send('/stop');
}

void play();
for await (const { args } of messages()) console.log(args.map(({ value }) => value.toFixed(1)).join(' '));
