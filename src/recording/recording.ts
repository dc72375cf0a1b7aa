import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { readPhyFolder } from './formats/phy-folder.js';
import { readSpikeFile } from './formats/spike-file.js';

export interface Tracking {
  readonly file: string;
  readonly axes: readonly string[];
  /** Seconds, in order. */
  readonly times: Float64Array;
  /** A row of `axes` for each time, with NaN where tracking was lost. */
  readonly positions: Float64Array;
}

export interface Spikes {
  readonly file: string;
  readonly unitNames: readonly string[];
  /** Seconds, in any order. */
  readonly times: Float64Array;
  /** For each spike, its unit's place in `unitNames`. */
  readonly units: Int32Array;
  /** How many clusters were left out as noise. */
  readonly noiseClusters: number;
}

export interface Recording {
  /** Absent when a saved model decodes spikes alone. */
  readonly tracking?: Tracking;
  readonly spikes: Spikes;
}

/** Reads a table of spikes, or a Kilosort or Phy folder, which may also be named by a file in it. */
export function readSpikes(path: string): Spikes {
  if (['spike_times.npy', 'spike_clusters.npy', 'params.py'].includes(basename(path)))
    return readPhyFolder(dirname(path));
  return isFolder(path) ? readPhyFolder(path) : readSpikeFile(path);
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
