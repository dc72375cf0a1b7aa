// The time from pushing one row into a running workflow until its estimate comes out. No row is left out as warm-up.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ENCODED_ROWS, ROWS, rowsOf, sessionFor, SORTED_MODEL } from './data.mjs';
import { quantile } from './timing.mjs';

const { root, rows } = JSON.parse(process.argv[2]);
const { createPointProcessModel } = await import(pathToFileURL(join(root, 'dist', 'decoder.js')));
const { loadWorkflow } = await import(pathToFileURL(join(root, 'dist', 'index.js')));
const { covariates, observations } = sessionFor(SORTED_MODEL);
const folder = mkdtempSync(join(tmpdir(), 'shohin-bench-'));
const model = await createPointProcessModel(SORTED_MODEL);
model.encode(rowsOf(covariates, 0, ENCODED_ROWS), rowsOf(observations, 0, ENCODED_ROWS));
model.save(folder);
model.dispose();

const workflow = await loadWorkflow(fileURLToPath(new URL('latency.bonsai', import.meta.url)));
const run = workflow.createRun({ properties: { Model: folder } });
const latencies = new Float64Array(rows);
let answered = 0;
let pushedAt = 0;
run.output.subscribe(() => (latencies[answered++] = 1000 * (performance.now() - pushedAt)));
const spikes = run.subject('Spikes');
run.start();

for (let row = 0; row < rows; row++) {
  const counts = rowsOf(observations, ENCODED_ROWS + (row % (ROWS - ENCODED_ROWS)), 1);
  await setImmediate();
  pushedAt = performance.now();
  spikes.next(counts);
}
await run.stop();
rmSync(folder, { recursive: true });
if (answered !== rows) throw new Error(`${answered} of ${rows} rows were answered`);

const [p50, p99, worst] = [0.5, 0.99, 1].map((share) => quantile(latencies, share));
console.log(JSON.stringify({ p50, p99, worst, first: latencies[0], worstLater: quantile(latencies.subarray(1), 1) }));
