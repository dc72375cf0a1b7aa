import { parentPort, workerData } from 'node:worker_threads';
import { type EventSpikes, testSequence } from './sequences.js';
import type { ShuffleWork } from './shuffle-pool.js';

const { map, options } = workerData as ShuffleWork;
parentPort!.on('message', (event: EventSpikes) => parentPort!.postMessage(testSequence(map, event, options)));
