import { ShohinError } from '../../support/errors.js';
import { MEGABYTE } from '../../support/text-file.js';
import type { Type } from '../../dotnet/index.js';
import { MAX_DOCUMENT_BYTES, SourceText } from '../data/document.js';
import type { DataFormat } from '../data/document.js';
import { parseJson } from '../data/parse-json.js';
import { parseYaml } from '../data/parse-yaml.js';
import { listOfChoices } from '../validation/describe-error.js';
import { StrictReading } from './strict-reading.js';
import type { Checks } from './strict-reading.js';
import { ValueReader } from './value-reader.js';
import type { ReadObserver } from './value-reader.js';

type Warn = (message: string, hint?: string) => void;

/** Json.NET reads an object with an unknown tag as a bare base, which every Match with a Type then drops. */
function watchingTags(warn: Warn): Partial<ReadObserver> {
  return {
    object(node, _keys, _declared, actual) {
      const { isUnion, name, tagKey } = actual.model;
      if (!isUnion || node.entries.size === 0) return;
      const hint = `its "${tagKey}" should be ${listOfChoices([...actual.classesByTag().keys()])}; --strict-schemas refuses it`;
      warn(`an object has no known tag, so it is read as an empty ${name}`, hint);
    },
  };
}

/** A function from a document's text to a value of the type. An empty text gives null. */
export function deserializerOf(
  type: Type,
  format: DataFormat,
  { strict }: { strict: boolean },
): (text: string | null, warn: Warn) => unknown {
  const checks: Checks = new Map();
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
    const value = new ValueReader(source, format, strictReading ?? watchingTags(warn)).read(type, root);
    strictReading?.finish();
    return value;
  };
}
