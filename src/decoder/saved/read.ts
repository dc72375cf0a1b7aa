import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { causeOf, ShohinError } from '../../support/errors.js';
import { MEGABYTE, readBytes, readTextFile } from '../../support/text-file.js';
import type { SavedSource } from '../estimators/estimator.js';
import type { GivenSettings, ModelSettings } from '../options.js';
import { resolveSettings } from '../settings.js';
import { settingsIn } from './configuration.js';
import { CONFIGURATION_FILE, corrupt, previousFolder, SIDE_FILE } from './layout.js';
import { checksumOf, parseSideFile, type SideFile } from './side-file.js';
import { parseTensorFile, type StoredTensor } from './tensor-file.js';

const LARGEST_JSON_FILE = 128 * MEGABYTE;
const LARGEST_TENSOR_FILE = 2000 * MEGABYTE;

export interface SavedModel {
  readonly given: GivenSettings;
  /** For a new estimator of those settings to restore itself from. */
  readonly source: SavedSource;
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
  checkSettings(given, sideFile);
  return { given, source: sourceOf(folder, side) };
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

function sourceOf(folder: string, side?: SideFile): SavedSource {
  const read = (name: string): StoredTensor => {
    const file = join(folder, name);
    if (!existsSync(file)) throw corrupt(file, 'the file is missing');
    const bytes = readBytes(file, LARGEST_TENSOR_FILE);
    const tensor = parseTensorFile(bytes, file);
    if (!side || side.checksums[name] === checksumOf(bytes)) return tensor;
    throw corrupt(file, 'the file has changed since it was saved', `if that was meant, delete ${SIDE_FILE}`);
  };
  return { notes: side?.notes, read, corrupt: (problem, path = SIDE_FILE) => corrupt(join(folder, path), problem) };
}
