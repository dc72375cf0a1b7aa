import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { causeOf, ShohinError } from '../../support/errors.js';
import { MEGABYTE, readBytes, readTextFile } from '../../support/text-file.js';
import type { Encoder } from '../encoder.js';
import type { GivenSettings, ModelSettings } from '../options.js';
import { resolveSettings } from '../settings.js';
import { showShape } from '../tensor.js';
import { settingsIn } from './configuration.js';
import { restoreKernels } from './kernels-file.js';
import {
  CONFIGURATION_FILE,
  corrupt,
  kernelsFile,
  OCCUPANCY_FILE,
  previousFolder,
  ROWS_FILE,
  SIDE_FILE,
  SPIKE_COUNTS_FILE,
} from './layout.js';
import { checksumOf, isCount, parseSideFile, restoreVisited, type SideFile } from './side-file.js';
import { parseTensorFile, type StoredTensor } from './tensor-file.js';

const LARGEST_JSON_FILE = 128 * MEGABYTE;
const LARGEST_TENSOR_FILE = 2000 * MEGABYTE;

export interface SavedModel {
  readonly given: GivenSettings;
  /** Fills a new encoder of those settings. */
  readonly restore: (encoder: Encoder) => void;
}

export function readSavedModel(path: string, warn?: (message: string) => void): SavedModel {
  const folder = locate(path, warn);
  const sideFile = join(folder, SIDE_FILE);
  // The version comes first: in a newer format anything else may have changed.
  const side = existsSync(sideFile) ? parseSideFile(readObject(sideFile), sideFile) : undefined;
  const configurationFile = join(folder, CONFIGURATION_FILE);
  const configured = settingsIn(readObject(configurationFile), configurationFile);
  checkSettings(configured, configurationFile);
  const given = { ...configured, ...side?.settings };
  const settings = checkSettings(given, sideFile);
  return { given, restore: (encoder) => restore(encoder, settings, folder, side) };
}

function locate(path: string, warn?: (message: string) => void): string {
  if (typeof path !== 'string' || path === '') throw new ShohinError('bad-option', 'the path to load from is empty');
  if (existsSync(join(path, CONFIGURATION_FILE))) return path;
  const previous = previousFolder(resolve(path));
  if (!existsSync(path) && existsSync(previous)) {
    warn?.(`a save to ${path} was interrupted, so the model from before it is loaded, from ${previous}`);
    return previous;
  }
  let reason = 'there is no such folder';
  if (existsSync(path))
    reason = statSync(path).isDirectory() ? `it has no ${CONFIGURATION_FILE}` : 'it is not a folder';
  throw new ShohinError('no-model', `cannot load a saved model: ${reason}`, { file: path });
}

function readObject(file: string): Record<string, unknown> {
  const text = readTextFile(file, LARGEST_JSON_FILE);
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (cause) {
    throw corrupt(file, `the file is cut short or is not JSON (${causeOf(cause).replace(/\s+/g, ' ')})`);
  }
  if (typeof content !== 'object' || content === null) throw corrupt(file, 'the file does not hold a JSON object');
  return content as Record<string, unknown>;
}

function checkSettings(given: GivenSettings, file: string): ModelSettings {
  try {
    return resolveSettings(given);
  } catch (cause) {
    const { code, message, hint } = cause as ShohinError;
    throw code === 'limit' ? new ShohinError(code, message, { file, hint }) : corrupt(file, message);
  }
}

function restore(encoder: Encoder, settings: ModelSettings, folder: string, side?: SideFile): void {
  const read = (name: string): StoredTensor => {
    const file = join(folder, name);
    if (!existsSync(file)) throw corrupt(file, 'the file is missing');
    const bytes = readBytes(file, LARGEST_TENSOR_FILE);
    const tensor = parseTensorFile(bytes, file);
    if (!side || side.checksums[name] === checksumOf(bytes)) return tensor;
    throw corrupt(file, 'the file has changed since it was saved', `if that was meant, delete ${SIDE_FILE}`);
  };
  const readTotals = (name: string, length: number): ArrayLike<number> => {
    const { shape, data } = read(name);
    if (data.length === 0) return new Float64Array(length);
    if (data.length === length && data.every(isCount)) return data;
    throw corrupt(
      join(folder, name),
      `expected ${length} whole totals, but found others, of shape ${showShape(shape)}`,
    );
  };

  const { occupancy, densities, spikeCounts, visits } = encoder;
  spikeCounts.set(readTotals(SPIKE_COUNTS_FILE, spikeCounts.length));
  encoder.rows = readTotals(ROWS_FILE, 1)[0];
  restoreKernels(occupancy, settings, read(OCCUPANCY_FILE), join(folder, OCCUPANCY_FILE));
  if (encoder.rows > 0 && occupancy.count === 0) throw corrupt(join(folder, OCCUPANCY_FILE), 'it has no kernels');
  densities.forEach((density, source) => {
    const name = kernelsFile(settings, source);
    restoreKernels(density, settings, read(name), join(folder, name));
    const spikes = spikeCounts[source];
    if (spikes === 0 ? density.count === 0 : density.count > 0 && encoder.rows > 0) return;
    throw corrupt(
      join(folder, name),
      `${density.count} kernels cannot come of ${spikes} spikes in ${encoder.rows} rows`,
    );
  });

  if (side) return restoreVisited(visits.visited, side, join(folder, SIDE_FILE));
  // Upstream keeps no record of the places visited; its kernels' centres are the next best.
  for (const { first, end, means, axes } of occupancy.blocks) {
    for (let kernel = first; kernel < end; kernel++) visits.add(means.subarray(kernel * axes));
  }
}
