// One run in a process of its own. It tells its parent the view's address, and then what the run cost.
import { once } from 'node:events';
import { loadWorkflow, viewRun } from '../../dist/index.js';

const { file, properties, isViewed } = JSON.parse(process.argv[2]);
const results = [];
const run = (await loadWorkflow(file)).createRun({ properties, stdout: (text) => results.push(text) });
run.output.subscribe((value) => results.push(String(value)));
const view = isViewed ? await viewRun(run) : undefined;
process.send({ url: view?.url });
await once(process, 'message');

const [start, cpuBefore] = [performance.now(), process.cpuUsage()];
await run.start().done;
const { user, system } = process.cpuUsage(cpuBefore);
const seconds = (performance.now() - start) / 1000;
globalThis.gc();
const { heapUsed, arrayBuffers } = process.memoryUsage();
process.send({ seconds, cpu: (user + system) / 1e6, megabytes: (heapUsed + arrayBuffers) / 2 ** 20, results });
await view?.close();
process.disconnect();
