// What the live view costs a run: with a page that follows it, and with one that has stalled.
// usage: npm run bench -- viewer [--repeats N] [--only NAME]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const { values: options } = parseArgs({
  strict: false,
  options: { repeats: { type: 'string', default: '3' }, only: { type: 'string' } },
});
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const MILLION = here('million.bonsai');
const WORKFLOWS = {
  million: MILLION,
  ...Object.fromEntries(
    ['arithmetic', 'conditions', 'branches', 'subjects'].map((name) => [name, here(`../engine/${name}.bonsai`)]),
  ),
};
const PLOTTED_NODES = ['3', '4', '5'];
const FRAME_MILLISECONDS = 70;

const firstRequest = () => ({ group: '', plots: Object.fromEntries(PLOTTED_NODES.map((id) => [id, 0])) });

/** Each stands in for a browser with three plots open, until `signal` aborts. */
const PAGES = {
  async following(url, signal) {
    const request = firstRequest();
    while (!signal.aborted) {
      const response = await fetch(`${url.origin}/frame${url.search}`, {
        method: 'POST',
        body: JSON.stringify(request),
      });
      for (const [id, { cursor }] of Object.entries((await response.json()).plots)) request.plots[id] = cursor;
      await sleep(FRAME_MILLISECONDS);
    }
  },
  async stalled(url, signal) {
    await sleep(100);
    const body = JSON.stringify(firstRequest());
    const socket = connect({ host: url.hostname, port: url.port, signal }).pause();
    socket.write(
      `POST /frame${url.search} HTTP/1.1\r\nHost: ${url.host}\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    );
    await once(socket, 'close');
  },
};

async function measure(file, page, properties = {}) {
  const job = JSON.stringify({ file, properties, isViewed: page !== undefined });
  const child = fork(here('measure.mjs'), [job], { execArgv: ['--expose-gc'] });
  const [{ url }] = await once(child, 'message');
  const ended = new AbortController();
  // A page loses its server when the run's process ends.
  page?.(new URL(url), ended.signal).catch(() => undefined);
  child.send('start');
  const [cost] = await once(child, 'message');
  ended.abort();
  return cost;
}

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const rounded = (value) => Number(value.toFixed(2));

async function compare(file) {
  const costs = { alone: [], following: [], stalled: [] };
  // In turns, so that all meet the same noise.
  for (let round = 0; round < Number(options.repeats); round++) {
    for (const [name, list] of Object.entries(costs)) list.push(await measure(file, PAGES[name]));
  }
  const answers = new Set(Object.values(costs).flatMap((list) => list.map(({ results }) => results.join())));
  if (answers.size !== 1) throw new Error(`the view changed what ${file} gives: ${[...answers].join(' or ')}`);
  const usual = (name, figure) => median(costs[name].map((cost) => cost[figure]));
  const row = { seconds: rounded(usual('alone', 'seconds')), 'CPU, s': rounded(usual('alone', 'cpu')) };
  for (const name of Object.keys(PAGES)) {
    row[`${name}: × time`] = rounded(usual(name, 'seconds') / usual('alone', 'seconds'));
    row[`${name}: × CPU`] = rounded(usual(name, 'cpu') / usual('alone', 'cpu'));
  }
  return row;
}

const rows = {};
for (const [name, file] of Object.entries(WORKFLOWS)) {
  if (name === (options.only ?? name)) rows[name] = await compare(file);
}
console.table(rows);
console.log('million is paced at a million elements a second; the others run flat out, at several times that.');
if (rows.million !== undefined) {
  const { seconds, 'CPU, s': cpu, 'following: × CPU': ratio } = rows.million;
  console.log(
    `At a million a second, the view takes ${Math.round((100 * cpu * (ratio - 1)) / seconds)}% of a core (target 20).`,
  );
}

if (options.only === undefined) {
  const memory = {};
  for (const [name, page] of Object.entries(PAGES)) {
    const [short, long] = [await measure(MILLION, page, { Count: 300 }), await measure(MILLION, page, { Count: 3000 })];
    memory[name] = { 'MB after 3 s': rounded(short.megabytes), 'MB after 30 s': rounded(long.megabytes) };
  }
  console.table(memory);
}
