// usage: node server.mjs MODEL [PORT]
// POST /decode takes a line of JSON for each bin of spike counts, and streams back a line for each position.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { loadWorkflow } from 'shohin';

const [model, port = '8080'] = process.argv.slice(2);
if (model === undefined) {
  console.error('usage: node server.mjs MODEL [PORT]');
  process.exit(2);
}
// Read and compiled once. Each client gets a run, and so a posterior, of its own.
const workflow = await loadWorkflow(new URL('decoder.bonsai', import.meta.url), {
  properties: { Model: resolve(model) },
});

async function decode(request, response) {
  const gone = new AbortController();
  response.on('close', () => gone.abort());
  const send = (message) => response.write(`${JSON.stringify(message)}\n`);
  const run = workflow.createRun({ signal: gone.signal });
  const spikes = run.input();
  run.output.subscribe((position) => send({ position }));
  response.writeHead(200, { 'content-type': 'application/x-ndjson' });
  try {
    run.start();
    for await (const line of createInterface({ input: request, signal: gone.signal })) {
      if (line.trim() !== '') spikes.next(JSON.parse(line));
      if (run.outcome !== undefined) break;
      if (response.writableNeedDrain) await once(response, 'drain', { signal: gone.signal });
    }
    spikes.complete();
    await run.done;
  } catch (error) {
    send({ error: { code: error.code ?? 'bad-json', message: error.problems?.[0].message ?? error.message } });
  } finally {
    await run.stop();
    response.end();
  }
}

const server = createServer({ requestTimeout: 0 }, (request, response) => {
  if (request.method === 'POST' && request.url === '/decode') void decode(request, response);
  else response.writeHead(404).end('POST spike counts to /decode\n');
});
server.listen(Number(port), '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}/decode`));
