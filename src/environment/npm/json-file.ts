import { createRequire } from 'node:module';
import { ShohinError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { MEGABYTE, readTextFile } from '../../support/text-file.js';

const MAX_JSON_BYTES = 32 * MEGABYTE;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function readJsonObject(path: string): Record<string, unknown> {
  const file = shownPath(path);
  const text = readTextFile(path, MAX_JSON_BYTES, file);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw syntaxFault(text, file);
  }
  if (!isRecord(value)) throw new ShohinError('bad-config', 'the file must hold a JSON object', { file, line: 1 });
  return value;
}

/** JSON.parse gives no line, and quotes the text around the fault, which may be a password. */
function syntaxFault(text: string, file: string): ShohinError {
  const { visit, printParseErrorCode } = createRequire(import.meta.url)(
    'jsonc-parser',
  ) as typeof import('jsonc-parser');
  const hint = /^<{7} /m.test(text) ? 'it has the marks of a merge conflict' : undefined;
  let fault: ShohinError | undefined;
  try {
    visit(
      text,
      {
        onError(code, _offset, _length, line, column) {
          const cause = printParseErrorCode(code).replace(/\B[A-Z][a-z]/g, ' $&');
          const place = { file, line: line + 1, column: column + 1, hint };
          fault ??= new ShohinError('bad-config', `the JSON is broken: ${cause.toLowerCase()}`, place);
        },
      },
      { disallowComments: true },
    );
  } catch {
    // It is nested too deeply to say where.
  }
  return fault ?? new ShohinError('bad-config', 'the JSON is broken', { file, hint });
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
