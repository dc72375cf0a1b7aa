import type { Reader } from '../reader.js';
import { readPositionTable } from './position-table.js';
import { readSpikeTable } from './spike-table.js';
import { readFrameTimeTable, readIntervalTable } from './time-tables.js';

export const tableReader: Reader = {
  name: 'a table',
  choices: ['animal'],
  recognizes: (source) => source.text !== undefined,
  samples: readPositionTable,
  spikes: readSpikeTable,
  intervals: readIntervalTable,
  frameTimes: readFrameTimeTable,
};
