// shohin.json: the format's version, and all that upstream has no field for.
import { createHash } from 'node:crypto';
import { ShohinError } from '../../support/errors.js';
import type { GivenSettings, ModelSettings } from '../options.js';
import { corrupt } from './layout.js';

const FORMAT_VERSION = 1;
const OWN_SETTINGS = ['mixStates', 'maskUnvisited', 'unitNames', 'covariateNames', 'binWidth'] as const;

export interface SideFile {
  readonly settings: GivenSettings;
  /** The lengths of the runs of grid points that were not visited and that were, in turn. */
  readonly visited: readonly number[];
  /** The SHA-256 of each file that holds what was learnt. */
  readonly checksums: Readonly<Record<string, unknown>>;
}

export function checksumOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function sideFileOf(settings: ModelSettings, visited: Uint8Array, checksums: Record<string, string>): object {
  const runs = [0];
  for (const flag of visited) {
    if (flag === runs.length % 2) runs.push(0);
    runs[runs.length - 1]++;
  }
  const own = Object.fromEntries(OWN_SETTINGS.map((name) => [name, settings[name] ?? null]));
  return { formatVersion: FORMAT_VERSION, ...own, visited: runs, checksums };
}

export function parseSideFile(content: Readonly<Record<string, unknown>>, file: string): SideFile {
  const { formatVersion, visited, checksums } = content;
  if (!isCount(formatVersion) || formatVersion === 0) throw corrupt(file, 'formatVersion is not a version');
  if (formatVersion > FORMAT_VERSION) {
    const message = `the model was saved in format ${formatVersion}, and this shohin reads up to ${FORMAT_VERSION}`;
    throw new ShohinError('newer-model', message, { file, hint: 'it was made by a newer version; update shohin' });
  }
  if (!Array.isArray(visited) || !visited.every(isCount)) throw corrupt(file, 'visited is not a list of lengths');
  if (typeof checksums !== 'object' || checksums === null) throw corrupt(file, 'checksums is missing');
  const settings = Object.fromEntries(OWN_SETTINGS.map((name) => [name, content[name]]));
  return { settings, visited, checksums: checksums as SideFile['checksums'] };
}

export function restoreVisited(visited: Uint8Array, { visited: runs }: SideFile, file: string): void {
  let start = 0;
  runs.forEach((length, index) => visited.fill(index % 2, start, (start += length)));
  if (start !== visited.length)
    throw corrupt(file, `visited covers ${start} points, and the grid has ${visited.length}`);
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
