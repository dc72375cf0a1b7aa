import { usableCores } from '../../support/cores.js';

const HDF5_NAME = /\.(nwb|h5|hdf5)$/i;

/**
 * The HDF5 library takes as long to load as the engine, so if a property names such a file, another core loads it
 * meanwhile. The name is only a hint: a file is still known by its content.
 */
export async function loadAheadFor(properties: Readonly<Record<string, string>>): Promise<void> {
  if (!Object.values(properties).some((value) => HDF5_NAME.test(value)) || usableCores() === 1) return;
  (await import('../../support/workers.js')).startWorkerAhead('hdf5', { isQuiet: true, data: { ownsProcess: true } });
}
