import type { Reader } from '../reader.js';
import type { Source } from '../source.js';
import { intervalNamesOf, readIntervalsOf, readInvalidTimes } from './intervals.js';
import { readSeries } from './series.js';
import { sessionOf } from './session.js';
import { readUnits } from './units.js';

async function isNwb(source: Source): Promise<boolean> {
  if (!source.isHdf5) return false;
  const file = source.hdf5;
  if ((await file.textAttribute('/', 'neurodata_type')) === 'NWBFile') return true;
  if (await file.has('/nwb_version'))
    throw file.error('the file is of NWB version 1, which is not read', 'convert it to NWB 2');
  return (await file.textAttribute('/', 'nwb_version')) !== undefined;
}

export const nwbReader: Reader = {
  name: 'an NWB file',
  choices: ['series', 'animal'],
  recognizes: isNwb,
  samples: async ({ hdf5 }, options) => readSeries(await sessionOf(hdf5), options),
  spikes: async ({ hdf5 }, options) => readUnits(await sessionOf(hdf5), options),
  intervals: async ({ hdf5 }, name) => readIntervalsOf(await sessionOf(hdf5), name),
  intervalNames: async ({ hdf5 }) => intervalNamesOf(await sessionOf(hdf5)),
  invalidTimes: async ({ hdf5 }) => readInvalidTimes(await sessionOf(hdf5)),
};
