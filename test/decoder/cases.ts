import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../support/requirements.js';

export const CASES_FOLDER = join(projectRoot, 'test', 'conformance', 'decoder');
export const CASE_NAMES = readdirSync(CASES_FOLDER)
  .filter((name) => name.endsWith('.json'))
  .map((name) => name.replace('.json', ''));

/** A case that upstream computed, with its model's properties as options too. */
export function readCase(name) {
  const text = readFileSync(join(CASES_FOLDER, `${name}.json`), 'utf8');
  const recorded = JSON.parse(text, (_, value) => value ?? NaN);
  const options = Object.entries(recorded.model).map(([key, value]) => [key[0].toLowerCase() + key.slice(1), value]);
  return { ...recorded, options: Object.fromEntries(options) };
}
