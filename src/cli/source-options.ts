import { resolve } from 'node:path';
import type { SourceSettings } from '../api/prepare.js';
import { parseAssignments } from './command.js';

/** The options that say where operators and includes come from, which several commands share. */
export const SOURCE_OPTIONS = {
  lib: { type: 'string', multiple: true },
  schema: { type: 'string', multiple: true },
  'strict-schemas': { type: 'boolean' },
  'package-source': { type: 'string', multiple: true },
  'no-env': { type: 'boolean' },
} as const;

export const SOURCE_OPTIONS_HELP = `\
  --lib PATH                  load operators from a module, or a folder of them
  --schema FILE[=Namespace]   derive operators from this schema, instead of searching
  --strict-schemas            also check bounds, patterns and unknown keys in documents
  --package-source Name=DIR   find the includes of that assembly in a folder
  --no-env                    ignore any .bonsai environment`;

interface SourceValues {
  readonly lib?: string[];
  readonly schema?: string[];
  readonly 'strict-schemas'?: boolean;
  readonly 'package-source'?: string[];
  readonly 'no-env'?: boolean;
}

export function sourceSettingsOf(values: SourceValues): SourceSettings {
  const sources = Object.entries(parseAssignments('--package-source', values['package-source']));
  return {
    lib: values.lib,
    schemas: values.schema,
    strictSchemas: values['strict-schemas'],
    packageSources: Object.fromEntries(sources.map(([assembly, folder]) => [assembly, resolve(folder)])),
    environment: values['no-env'] !== true,
  };
}
