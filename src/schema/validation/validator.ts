import { ShohinError } from '../../support/errors.js';
import { childOf, MAX_DEPTH, plainValueOf, quote, SourceText } from '../data/document.js';
import type { DataFormat, DataNode } from '../data/document.js';
import { pointerTo } from '../data/pointer.js';
import { parseDocument, readDocument } from '../data/read-document.js';
import type { FilledDocument } from '../data/read-document.js';
import { repeatedKeysIn } from '../data/repeated-keys.js';
import { loadSchema } from '../source/load-schema.js';
import type { LoadOptions, SchemaSource } from '../source/load-schema.js';
import type { SchemaNode } from '../source/schema-node.js';
import { hasChecks } from './bundle.js';
import { compileSchema } from './compile-schema.js';
import type { ValidationErrorKind } from './describe-error.js';
import type { Finding } from './findings.js';

export interface ValidationError {
  /** Where in the data, as a JSON Pointer: `#/trials/0/side`. */
  readonly path: string;
  readonly kind: ValidationErrorKind;
  readonly message: string;
  /** Absent for a value that was given without its text. */
  readonly line?: number;
  readonly column?: number;
  /** For `NotAnyOf` and `NotOneOf`, what is wrong with the alternatives that come closest. */
  readonly causes: readonly ValidationError[];
}

/** Each method returns every error, and so nothing for valid data. Data that cannot be read throws a ShohinError. */
export interface Validator {
  /** True if the schema has no keyword that checks anything, so that all data passes. */
  readonly checksNothing: boolean;
  validate(value: unknown): ValidationError[];
  /** `format` is JSON by default if the text starts with a bracket, and otherwise YAML. */
  validateText(text: string, format?: DataFormat): ValidationError[];
  validateFile(path: string): ValidationError[];
}

export interface ValidateOptions extends LoadOptions {
  /** Whether `format` is checked. True by default. */
  readonly formats?: boolean;
}

/** The offset of the key or item at `keys`, or of the nearest one above it that is there. */
export function offsetOf(root: DataNode, keys: readonly string[]): number {
  let [node, at] = [root, root.at];
  for (const key of keys) {
    const child = childOf(node, key);
    if (!child) break;
    [node, at] = [child, node.kind === 'map' ? node.entries.get(key)!.at : child.at];
  }
  return at;
}

const byPlace = (a: ValidationError, b: ValidationError): number => a.line! - b.line! || a.column! - b.column!;

/** What several alternatives have in common is `told` once, or the list would double with each level. */
function errorsOf(
  findings: readonly Finding[],
  document?: FilledDocument,
  told = new Set<Finding>(),
): ValidationError[] {
  const errors = findings.flatMap((finding): ValidationError[] => {
    if (told.has(finding)) return [];
    told.add(finding);
    const { keys, kind, message, causes } = finding;
    const place = document?.source.placeOf(offsetOf(document.root, keys));
    const position = place && { line: place.line, column: place.column };
    return [{ path: pointerTo(keys), kind, message, ...position, causes: errorsOf(causes, document, told) }];
  });
  return document ? errors.sort(byPlace) : errors;
}

/** Only the last value of such a key has been checked, and another reader may take the first. */
function duplicatesIn({ source, root }: FilledDocument): ValidationError[] {
  return repeatedKeysIn(root).map(({ keys, at }) => {
    const { line, column } = source.placeOf(at);
    const message = `the key ${quote(keys.at(-1))} is there twice`;
    return { path: pointerTo(keys), kind: 'DuplicateKey', message, line, column, causes: [] };
  });
}

/** Also stops an object that holds itself. */
function checkDepth(value: unknown, depth: number = 1): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_DEPTH) throw new ShohinError('limit', `the nesting is deeper than the limit of ${MAX_DEPTH}`);
  for (const inner of Object.values(value)) checkDepth(inner, depth + 1);
}

/** Taken as a schema, a whole API document would pass everything. */
function schemaToApply(schema: SchemaNode): SchemaNode {
  if (!schema.isApiDocument) return schema;
  const { definitions } = schema;
  if (definitions.length === 1) return definitions[0];
  if (definitions.length === 0) throw schema.error('the API document has no named schemas');
  const names = definitions.slice(0, 12).map(({ key }) => key);
  const hint = `name one, as in ${schema.document.source.file ?? 'api.yaml'}#${names[0]}; there are ${names.join(', ')}`;
  throw schema.error('the API document has several schemas', definitions.length > names.length ? `${hint}, …` : hint);
}

/** Compiles a schema once, to validate any number of documents. */
export async function createValidator(schema: SchemaSource, options: ValidateOptions = {}): Promise<Validator> {
  const root = schemaToApply(await loadSchema(schema, options));
  const check = compileSchema(root, { formats: options.formats ?? true });
  const validateDocument = (document: FilledDocument): ValidationError[] =>
    [...duplicatesIn(document), ...errorsOf(check(plainValueOf(document.root)), document)].sort(byPlace);
  return {
    checksNothing: !hasChecks(root),
    validate(value) {
      checkDepth(value);
      return errorsOf(check(value));
    },
    validateText: (text, format) => validateDocument(parseDocument(new SourceText(text), { format })),
    validateFile: (path) => validateDocument(readDocument(path)),
  };
}

/** Every error of one value against a schema. */
export async function validate(
  schema: SchemaSource,
  value: unknown,
  options?: ValidateOptions,
): Promise<ValidationError[]> {
  return (await createValidator(schema, options)).validate(value);
}
