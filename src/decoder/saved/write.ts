import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { causeOf, ShohinError } from '../../support/errors.js';
import type { SavedContents } from '../estimators/estimator.js';
import type { GivenSettings, ModelSettings } from '../options.js';
import { configurationOf } from './configuration.js';
import { finishSwap, type FolderEntry, replaceFolder } from './folder-swap.js';
import { CONFIGURATION_FILE, ENCODER_FOLDER, SIDE_FILE } from './layout.js';
import { checksumOf, sideFileOf } from './side-file.js';
import { tensorFile } from './tensor-file.js';

interface Contents extends SavedContents {
  readonly given: GivenSettings;
  readonly settings: ModelSettings;
}

export function writeSavedModel(path: string, contents: Contents, overwrite: boolean): void {
  if (typeof path !== 'string' || path === '') throw new ShohinError('bad-option', 'the path to save to is empty');
  try {
    const folder = existsSync(path) ? realpathSync(path) : resolve(path);
    finishSwap(folder);
    if (existsSync(folder)) checkReplaceable(path, overwrite);
    replaceFolder(folder, entriesOf(contents));
  } catch (cause) {
    if (cause instanceof ShohinError) throw cause;
    throw new ShohinError('unwritable-file', `cannot save the model: ${causeOf(cause)}`, { file: path, cause });
  }
}

function checkReplaceable(folder: string, overwrite: boolean): void {
  const refuse = (reason: string, hint: string): never => {
    throw new ShohinError('path-taken', `cannot save the model: ${reason}`, { file: folder, hint });
  };
  if (!statSync(folder).isDirectory()) refuse('a file has that name', 'a saved model is a folder; choose another path');
  if (readdirSync(folder).length === 0) return;
  if (
    !existsSync(join(folder, CONFIGURATION_FILE)) ||
    !existsSync(join(folder, ENCODER_FOLDER, 'covariateEstimation'))
  ) {
    refuse('the folder holds something other than a saved model', 'choose a new or empty folder');
  }
  if (!overwrite) refuse('a model is already saved there', 'set Overwrite to replace it');
}

function* entriesOf({ given, settings, entries, notes }: Contents): Generator<FolderEntry> {
  const checksums: Record<string, string> = {};
  for (const { path, tensor, isDerived } of entries) {
    const content = tensor && tensorFile(tensor.shape, tensor.data);
    if (content && !isDerived) checksums[path] = checksumOf(content);
    yield [path, content];
  }
  yield [CONFIGURATION_FILE, `${JSON.stringify(configurationOf(given, settings), null, 2)}\n`];
  yield [SIDE_FILE, `${JSON.stringify(sideFileOf(settings, notes, checksums), null, 2)}\n`];
}
