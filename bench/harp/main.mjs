// Parsing a file of Harp messages, and an hour of a rig in a test. usage: node bench/run.mjs harp
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { loadWorkflow } from '../../dist/index.js';
import { testWorkflow } from '../../dist/testing.js';
import { inTurns, secondsOf } from '../support/turns.mjs';

const MESSAGES = 3_600_000;
const MESSAGE_BYTES = 16;
const TRIALS_A_MINUTE = 10;

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const heapMegabytes = () => (collect(), (process.memoryUsage().heapUsed / 2 ** 20).toFixed(0));
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const show = (label, text) => console.log(`${label.padEnd(44)}${text}`);

function check(what, found, expected) {
  if (found !== expected) throw new Error(`${what} is ${found}, not ${expected}`);
}

function checksumAt(bytes, start) {
  let sum = 0;
  for (let at = start; at < start + MESSAGE_BYTES - 1; at++) sum += bytes[at];
  return sum & 0xff;
}

/** An hour of the example's wheel. Its Torque is 0 and 1 by turns. */
function wheelLog() {
  const bytes = Buffer.alloc(MESSAGES * MESSAGE_BYTES, Buffer.from([3, 14, 33, 255, 0x92, ...Array(11).fill(0)]));
  for (let count = 0, at = 0; count < MESSAGES; count++, at += MESSAGE_BYTES) {
    bytes.writeUInt32LE(Math.floor(count / 1000), at + 5);
    bytes.writeUInt16LE(Math.round((count % 1000) * 31.25), at + 9);
    bytes.writeUInt16LE(count & 0xffff, at + 11);
    bytes.writeInt16LE(count % 2, at + 13);
    bytes[at + 15] = checksumAt(bytes, at);
  }
  return bytes;
}

/** The yardstick: it checks each sum, and makes no message. */
function sumByHand(path) {
  const bytes = readFileSync(path);
  let sum = 0;
  for (let at = 0; at < bytes.length; at += MESSAGE_BYTES) {
    if (checksumAt(bytes, at) === bytes[at + 15]) sum += bytes.readInt16LE(at + 13);
  }
  return sum;
}

async function parsing(folder) {
  const FileName = join(folder, 'ChoiceBox_33.bin');
  writeFileSync(FileName, wheelLog());
  const workflow = await loadWorkflow(here('parse.bonsai'));
  const sumByWorkflow = async () => {
    const run = workflow.createRun({ properties: { FileName } });
    let sum;
    run.output.subscribe((value) => (sum = value));
    await run.start().done;
    return sum;
  };
  const timed = (sum) => async () => {
    const start = performance.now();
    check('the sum', await sum(FileName), MESSAGES / 2);
    return (performance.now() - start) / 1000;
  };
  const device = here('../../examples/harp-rig/device.yml');
  const toCsv = [here('../../dist/shohin.js'), 'harp', FileName, '--device', device, '-o', join(folder, 'wheel.csv')];
  const sides = {
    'a loop by hand': timed(sumByHand),
    'FileDevice and Parse': timed(sumByWorkflow),
    'shohin harp, to CSV': () => secondsOf(toCsv),
  };
  const best = await inTurns(sides, 3);
  for (const [label, seconds] of Object.entries(best)) {
    const ratio = (seconds / best['a loop by hand']).toFixed(1);
    show(label, `${(MESSAGES / seconds / 1e6).toFixed(2)} million messages a second, ${ratio} × the loop's time`);
  }
  return best['a loop by hand'];
}

async function anHour(scratchFolder, loopSeconds) {
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  const rig = await testWorkflow(here('rig.bonsai'), { stubMissing: true, scratchFolder });
  const box = rig.device();
  box.stream('Wheel', 1000, (count) => ({ Position: count % 30_000 }));
  const heaps = [];
  for (let trial = 1; trial <= 60 * TRIALS_A_MINUTE; trial++) {
    rig.advance('5s');
    box.emit('NosePorts', 'Centre');
    rig.advance('1s');
    box.emit('NosePorts', box.read('CueLights'));
    if (trial % (10 * TRIALS_A_MINUTE) === 0) heaps.push(heapMegabytes());
  }
  await rig.stop();
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpuStart);
  check('the count of rewards', box.writes('OpenValves').length, 60 * TRIALS_A_MINUTE);
  check('the count of frames', rig.latest('Frame') + 1, 3600 * 60);
  const logged = statSync(join(scratchFolder, 'data/ChoiceBox.harp/ChoiceBox_33.bin')).size / MESSAGE_BYTES;
  check('the count of messages logged, with the one of the dump', logged, MESSAGES + 1);
  const cpu = `${((user + system) / 1e6).toFixed(1)} s of CPU`;
  show(
    'an hour at 1 kHz and 60 frames a second',
    `${seconds.toFixed(1)} s (${cpu}), ${(seconds / loopSeconds).toFixed(0)} × the loop's time`,
  );
  show('its heap every ten minutes', `${heaps.join(', ')} MB`);
}

const folder = mkdtempSync(join(tmpdir(), 'shohin-'));
try {
  await anHour(join(folder, 'session'), await parsing(folder));
} finally {
  rmSync(folder, { recursive: true });
}
