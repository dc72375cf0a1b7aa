import { existsSync } from 'node:fs';
import type { ProviderFactory } from '../../src/project/project.js';
import { ShohinError } from '../../src/support/errors.js';
import { absolutePath } from '../../src/support/paths.js';
import type { SchemaSetting } from './find-schema.js';

/** The operators and types that Bonsai.Sgen would generate from the project's schemas. */
export const schemaProvider: ProviderFactory = (project) => {
  const { schemas: given = [], strictSchemas = false, forCheck = false } = project.settings;
  const search = { project, schemas: given.map(parseSchemaSetting), strictSchemas, warnsOfDefaults: forCheck };
  return { packages: async (request) => (await import('./index.js')).schemaPackages(request, search) };
};

function parseSchemaSetting(setting: string): SchemaSetting {
  const [, file, namespace] = /^(.*?)(?:=([\w.]+))?$/s.exec(setting)!;
  const path = absolutePath('.', file);
  if (!existsSync(path)) throw new ShohinError('unreadable-file', 'there is no such schema', { file });
  return { file: path, namespace };
}
