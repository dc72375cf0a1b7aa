import { statSync } from 'node:fs';
import type { Cache } from '../../src/project/cache.js';
import { deriveModel } from '../../src/schema/model/derive-model.js';
import type { SchemaModel } from '../../src/schema/model/model.js';
import type { SchemaNode } from '../../src/schema/source/schema-node.js';
import { SchemaSet } from '../../src/schema/source/schema-set.js';
import { ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import { MEGABYTE, readBytes, readTextFile } from '../../src/support/text-file.js';
import type { Found } from './survey.js';

const MAX_SEARCHED_FILE_BYTES = 8 * MEGABYTE;
const MAX_SEARCHED_BYTES = 32 * MEGABYTE;
const MAX_SEARCHED_FILES = 1000;
const SCHEMA_KEY = /[\s{,"'](properties|definitions|\$defs|openapi|allOf|oneOf)["']?\s*:/;

/** What has been read from disk. It is kept for one command, which may compile hundreds of workflows. */
export class SchemaLibrary {
  constructor(private readonly cache: Cache) {}

  #remember<Value>(what: string, path: string, make: () => Value): Value {
    return this.cache.remember(`schema ${what} ${path}`, make);
  }

  /** A quick look, so that data files are never parsed. */
  resemblesSchema(path: string): boolean {
    return this.#remember('look', path, () => {
      // Without its zeros, UTF-16 reads the same here.
      const text = unlessFaulty(() => readBytes(path, MAX_SEARCHED_FILE_BYTES).toString('latin1').replaceAll('\0', ''));
      return SCHEMA_KEY.test(`\n${text ?? ''}`.replace(/^\n[\x80-\xff]+/, '\n'));
    });
  }

  /** Those of the files that resemble schemas. Past a limit on reading, only the nearest, and those that say "schema". */
  schemasAmong(files: readonly Found[]): Found[] {
    const saysSchema = ({ path }: Found): boolean => /(schema[^\\/]*[\\/]?[^\\/]*|extensions[\\/][^\\/]*)$/i.test(path);
    let bytes = 0;
    return [...files.filter(saysSchema), ...files.filter((file) => !saysSchema(file))]
      .slice(0, MAX_SEARCHED_FILES)
      .filter(({ path }) => {
        const size = this.#remember('size', path, () => sizeOf(path));
        return size <= MAX_SEARCHED_FILE_BYTES && (bytes += size) <= MAX_SEARCHED_BYTES && this.resemblesSchema(path);
      });
  }

  schema(path: string): SchemaNode {
    return this.#remember('node', path, () => new SchemaSet().addFile(shownPath(path)));
  }

  model(path: string): SchemaModel {
    return this.#remember('model', path, () => deriveModel(this.schema(path), 'operators'));
  }

  /** The namespace that a C# file declares. */
  namespaceIn(path: string): string | undefined {
    return this.#remember('namespace', path, () => {
      const text = unlessFaulty(() => readTextFile(path, MAX_SEARCHED_FILE_BYTES));
      return /^\s*namespace\s+([^\s{;]+)/m.exec(text ?? '')?.[1];
    });
  }
}

function sizeOf(path: string): number {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : Infinity;
  } catch {
    return Infinity;
  }
}

/** A file that cannot be read is, for a search, only a file that does not match. */
export function unlessFaulty<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof ShohinError) return undefined;
    throw error;
  }
}
