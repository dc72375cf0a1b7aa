import { placePrefix, ShohinError } from '../../support/errors.js';
import { MEGABYTE } from '../../support/text-file.js';
import type { Type } from '../../dotnet/index.js';
import { MAX_DOCUMENT_BYTES, plainValueOf, SourceText } from '../data/document.js';
import type { DataFormat } from '../data/document.js';
import { parseJson } from '../data/parse-json.js';
import { parseYaml } from '../data/parse-yaml.js';
import { pointerTo } from '../data/pointer.js';
import { repeatedKeysIn } from '../data/repeated-keys.js';
import { compileSchema } from '../validation/compile-schema.js';
import { listOfChoices } from '../validation/describe-error.js';
import { LOSSES, warningOf } from './losses.js';
import type { Warn } from './losses.js';
import { StrictReading } from './strict-reading.js';
import type { Checks } from './strict-reading.js';
import { ValueReader } from './value-reader.js';
import type { ReadObserver } from './value-reader.js';

/** Json.NET reads an object with an unknown tag as a bare base, which every Match with a Type then drops. */
function watchingTags(warn: Warn): ReadObserver['object'] {
  return (node, keys, _declared, actual) => {
    const { isUnion, name, tagKey } = actual.model;
    if (!isUnion || node.entries.size === 0) return;
    const hint = `its "${tagKey}" should be ${listOfChoices([...actual.classesByTag().keys()])}; --strict-schemas refuses it`;
    warningOf(warn)(keys, [`an object has no known tag, so it is read as an empty ${name}`, hint]);
  };
}

/** A value that its schema allows and its type cannot hold is no fault of the document. */
function blamingSchema(): ReadObserver['explain'] {
  const checks: Checks = new Map();
  return ({ schema }, node) => {
    try {
      if (!checks.has(schema)) checks.set(schema, compileSchema(schema, { formats: true }));
      if (checks.get(schema)!(plainValueOf(node)).length > 0) return undefined;
    } catch (error) {
      if (error instanceof ShohinError) return undefined;
      throw error;
    }
    return `${placePrefix(schema.place)}${schema.pointer} allows this, but Bonsai.Sgen gives it a type that does not; change the schema there`;
  };
}

/** A function from a document's text to a value of the type. An empty text gives null. */
export function deserializerOf(
  type: Type,
  format: DataFormat,
  { strict }: { strict: boolean },
): (text: string | null, warn: Warn) => unknown {
  const checks: Checks = new Map();
  const explain = blamingSchema();
  return (text, warn) => {
    if (text === null) throw new ShohinError('null-value', 'cannot read a document: the text is null');
    if (text.length > MAX_DOCUMENT_BYTES) {
      throw new ShohinError('limit', `the document is larger than the limit of ${MAX_DOCUMENT_BYTES / MEGABYTE} MB`);
    }
    const source = new SourceText(text);
    const { root } =
      format === 'json' ? parseJson(source, { loose: true }) : parseYaml(source, { mergeOverrides: true });
    if (!root) return null;
    const strictReading = strict ? new StrictReading(source, checks) : undefined;
    const loss = warningOf(warn);
    for (const { keys, at } of repeatedKeysIn(root)) {
      if (strict) throw source.error('bad-document', `${pointerTo(keys)}: the key is there twice`, at);
      loss(keys, LOSSES.repeated);
    }
    const value = new ValueReader(source, format, {
      scalar: strictReading?.scalar.bind(strictReading),
      object: strictReading?.object.bind(strictReading) ?? watchingTags(warn),
      loss,
      explain,
    }).read(type, root);
    strictReading?.finish();
    return value;
  };
}
