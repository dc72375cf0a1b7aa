// shohin.json: the format's version, and all that upstream has no field for.
import { createHash } from 'node:crypto';
import { ShohinError } from '../../support/errors.js';
import type { GivenSettings, ModelSettings } from '../options.js';
import { corrupt } from './layout.js';

const FORMAT_VERSION = 2;
const OWN_SETTINGS = ['mixStates', 'maskUnvisited', 'unitNames', 'covariateNames', 'binWidth'] as const;
const SETTINGS_SINCE_FORMAT_2 = ['estimator', 'period'] as const;

export interface SideFile {
  readonly settings: GivenSettings;
  /** All its members, among them the estimator's. */
  readonly notes: Readonly<Record<string, unknown>>;
  /** The SHA-256 of each file that holds what was learnt. */
  readonly checksums: Readonly<Record<string, unknown>>;
}

export function checksumOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function sideFileOf(settings: ModelSettings, notes: object, checksums: Record<string, string>): object {
  const own = [...SETTINGS_SINCE_FORMAT_2, ...OWN_SETTINGS].map((name) => [name, settings[name] ?? null]);
  return { formatVersion: FORMAT_VERSION, ...Object.fromEntries(own), ...notes, checksums };
}

export function parseSideFile(content: Readonly<Record<string, unknown>>, file: string): SideFile {
  const { formatVersion, checksums } = content;
  if (!isCount(formatVersion) || formatVersion === 0) throw corrupt(file, 'formatVersion is not a version');
  if (formatVersion > FORMAT_VERSION) {
    const message = `the model was saved in format ${formatVersion}, and this shohin reads up to ${FORMAT_VERSION}`;
    throw new ShohinError('newer-model', message, { file, hint: 'it was made by a newer version; update shohin' });
  }
  if (typeof checksums !== 'object' || checksums === null) throw corrupt(file, 'checksums is missing');
  const names = formatVersion === 1 ? OWN_SETTINGS : [...OWN_SETTINGS, ...SETTINGS_SINCE_FORMAT_2];
  const settings = Object.fromEntries(names.map((name) => [name, content[name]]));
  return { settings, notes: content, checksums: checksums as SideFile['checksums'] };
}

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}
