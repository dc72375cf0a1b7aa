// How late a 1 ms timer is, and how soon a bin of spikes sent over OSC is answered with a position.
// usage: npm run bench -- latency [--seconds 20]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { toBuffer } from 'osc-min';
import { loadWorkflow } from '../../dist/index.js';
import { projectRoot } from '../support/earlier-build.mjs';

const TICKS_PER_MILLISECOND = 10_000;
const BIN_MILLISECONDS = 5;
const WARM_UP_BINS = 200;
const { values: options } = parseArgs({ options: { seconds: { type: 'string', default: '20' } }, strict: false });
const milliseconds = Math.round(Number(options.seconds) * 1000);
const inProject = (path) => join(projectRoot, path);
const program = inProject('dist/run-workflow.js');

function spread(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share) => Number(sorted[Math.round(share * (sorted.length - 1))].toFixed(3));
  return { '10%, ms': at(0.1), 'median, ms': at(0.5), '99%, ms': at(0.99), 'most, ms': at(1), count: times.length };
}

/** Tick n is due n ms after the first, whose time only the run's own clock knows. */
async function lateness(workflow, preciseTimers, ticks) {
  const run = workflow.createRun({ properties: { Period: '00:00:00.001' }, preciseTimers }).start();
  const { clock } = run.execution;
  const first = clock.agenda.first.due;
  const late = [];
  run.output.subscribe((tick) => {
    if (late.push((clock.elapsedTicks - first) / TICKS_PER_MILLISECOND - tick) > ticks) void run.stop();
  });
  await run.done;
  return spread(late);
}

/** As it is sent over TCP, after its length. */
function packet(address, ...args) {
  const { buffer, byteOffset, byteLength } = toBuffer({ address, args });
  const length = Buffer.alloc(4);
  length.writeInt32BE(byteLength);
  return Buffer.concat([length, Buffer.from(buffer, byteOffset, byteLength)]);
}

/** Plays the rig's part for the process that `argsFor(port)` starts. */
async function roundTrips(argsFor, packets) {
  const server = createServer({ noDelay: true }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const child = spawn(process.execPath, argsFor(server.address().port), { stdio: ['ignore', 'ignore', 'inherit'] });
  const gone = once(child, 'exit').then(([code]) => Promise.reject(new Error(`the peer exited with ${code}`)));
  try {
    const [socket] = await Promise.race([once(server, 'connection'), gone]);
    const times = [];
    for (let bin = 0; bin < WARM_UP_BINS + milliseconds / BIN_MILLISECONDS; bin++) {
      const answered = Promise.race([once(socket, 'data'), gone]);
      const start = performance.now();
      socket.write(packets[bin % packets.length]);
      await answered;
      times.push(performance.now() - start);
      await setTimeout(BIN_MILLISECONDS);
    }
    socket.destroy();
    return spread(times.slice(WARM_UP_BINS));
  } finally {
    server.close();
    child.kill();
  }
}

const session = await loadWorkflow(inProject('bench/embedding/session.bonsai'));
const rows = {
  'a 1 ms Timer is late by': await lateness(session, false, milliseconds),
  'with precise timers': await lateness(session, true, milliseconds),
};

const model = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
try {
  const node = (...args) =>
    execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe', cwd: model, maxBuffer: 1 << 28 });
  node(program, 'decode.bonsai', '-p', 'SaveModel=place');
  const bins = node(inProject('examples/decode-service/bins.mjs'), 'place').trim().split('\n');
  const packets = bins.map((bin) => packet('/counts', Buffer.from(JSON.parse(bin))));
  const decoder = [program, inProject('examples/live-osc/live-decoder.bonsai'), '-p', `Model=${join(model, 'place')}`];
  const echo = (port) => `const socket = net.connect(${port}, '127.0.0.1').setNoDelay(); socket.pipe(socket);`;
  rows['spikes to position over OSC'] = await roundTrips((port) => [...decoder, '-p', `Port=${port}`], packets);
  rows['a bare echo of those packets'] = await roundTrips((port) => ['-e', echo(port)], packets);
} finally {
  rmSync(model, { recursive: true, force: true });
}
console.table(rows);
