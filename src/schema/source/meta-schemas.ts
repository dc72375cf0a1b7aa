import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Ajv's copy of a meta-schema at json-schema.org, so that a reference to one needs no network. */
export function metaSchemaFile(url: URL): string | undefined {
  const match = /^\/draft(?:-(0[467])\/schema|\/(20[\d-]+)\/(schema|meta\/[a-z-]+))$/.exec(url.pathname);
  if (url.hostname !== 'json-schema.org' || !match) return undefined;
  const [, number, date, part] = match;
  const folder = dirname(createRequire(import.meta.url).resolve(number === '04' ? 'ajv-draft-04' : 'ajv'));
  const file = join(folder, 'refs', number ? `json-schema-draft-${number}.json` : `json-schema-${date}/${part}.json`);
  return existsSync(file) ? file : undefined;
}
