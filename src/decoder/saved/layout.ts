import { ShohinError } from '../../support/errors.js';
import type { ModelSettings } from '../options.js';
import { isClusterless } from '../settings.js';

// The files of a saved model, relative to its folder.
export const CONFIGURATION_FILE = 'configuration.json';
export const SIDE_FILE = 'shohin.json';
export const ENCODER_FOLDER = 'encoder';
export const SPIKE_COUNTS_FILE = `${ENCODER_FOLDER}/spikeCounts.bin`;
export const ROWS_FILE = `${ENCODER_FOLDER}/samples.bin`;
export const OCCUPANCY_FILE = `${ENCODER_FOLDER}/covariateEstimation/kernels.bin`;

export function kernelsFile(settings: ModelSettings, source: number): string {
  return `${ENCODER_FOLDER}/${isClusterless(settings) ? 'mark' : 'unit'}Estimation${source}/kernels.bin`;
}

/** Where the old model waits for the moment in which a new one takes its place. */
export function previousFolder(folder: string): string {
  return `${folder}.shohin-previous`;
}

export function corrupt(file: string, problem: string, hint?: string): ShohinError {
  return new ShohinError('bad-model', `the saved model is damaged: ${problem}`, { file, hint });
}
