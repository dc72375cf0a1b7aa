import { causeOf, ShohinError } from '../../support/errors.js';
import { readTextFile } from '../../support/text-file.js';
import { MAX_DOCUMENT_BYTES, SourceText } from './document.js';
import type { DataDocument, DataFormat, DataNode } from './document.js';
import { parseJson } from './parse-json.js';
import { parseYaml } from './parse-yaml.js';

/** A document that holds a value. */
export type FilledDocument = DataDocument & { readonly root: DataNode };

export interface ParseOptions {
  /** By default, what the file's extension says; without one, JSON if the text starts with a bracket. */
  readonly format?: DataFormat;
  /** Allows comments and the like in JSON. A `.jsonc` file always may have them. */
  readonly loose?: boolean;
}

function formatOf({ file = '', text }: SourceText): DataFormat {
  if (/\.jsonc?$/i.test(file)) return 'json';
  return /\.ya?ml$/i.test(file) || !/^\s*[{[]/.test(text) ? 'yaml' : 'json';
}

/** A schema, a sample or data to validate. */
export function parseDocument(source: SourceText, options: ParseOptions = {}): FilledDocument {
  const { format = formatOf(source), loose = /\.jsonc$/i.test(source.file ?? '') } = options;
  const { root } = format === 'json' ? parseJson(source, { loose }) : parseYaml(source, { mergeOverrides: false });
  if (!root) throw new ShohinError('empty-document', 'the document is empty', { file: source.file });
  return { source, root };
}

/** A program's value as JSON text. */
export function sourceOfValue(value: unknown, what: string): SourceText {
  try {
    return new SourceText(JSON.stringify(value, undefined, 2) ?? '');
  } catch (cause) {
    throw new ShohinError('bad-json', `the ${what} is not JSON: ${causeOf(cause).split('\n')[0]}`, { cause });
  }
}

export function readDocument(path: string, options?: ParseOptions): FilledDocument {
  return parseDocument(new SourceText(readTextFile(path, MAX_DOCUMENT_BYTES), path), options);
}
