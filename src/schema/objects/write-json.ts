import { ShohinError } from '../../support/errors.js';
import { formatterOf } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import { pointerTo } from '../data/pointer.js';
import { enumModelOf, enumTextOf } from './derived-enum.js';
import { lossOnWriting } from './losses.js';
import type { OnLoss } from './losses.js';
import { checkDepth, outlineOf, textOf } from './outline.js';
import type { Entry } from './outline.js';

function quoted(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[\x85\u2028\u2029]/g, escape);
}

function scalarJson(type: Type, value: unknown): string {
  switch (type.kind) {
    case 'boolean':
    case 'integer':
      return String(value);
    case 'float':
    case 'decimal': {
      if (typeof value === 'number' && !Number.isFinite(value)) return `"${value}"`;
      const text = formatterOf(type)(value);
      return /[.E]/.test(text) ? text : `${text}.0`;
    }
    case 'enum': {
      const model = enumModelOf(type);
      const listed = model?.members.find(({ number }) => number === value)?.json;
      if (listed !== undefined && typeof listed !== 'string') return String(listed);
      const text = model?.isText ? enumTextOf(model, value as number) : undefined;
      return text === undefined ? String(value) : quoted(text);
    }
    case 'dateTime':
    case 'dateTimeOffset':
      return `"${String(value).replace(/\.0+(?!\d)|(?<=\.\d*[1-9])0+(?!\d)/, '')}"`;
    default:
      return quoted(textOf(type, value));
  }
}

export interface JsonOptions {
  readonly indented?: boolean;
  /** Writes a null even where the property is required. */
  readonly allowsNull?: boolean;
  readonly onLoss?: OnLoss;
}

/** A value as Json.NET writes it. */
export function writeJson(rootType: Type, root: unknown, { indented, allowsNull, onLoss }: JsonOptions = {}): string {
  const keys: (string | number)[] = [];
  const write = (given: Entry, margin: string): string => {
    const loss = onLoss && lossOnWriting(given, 'json');
    if (loss) onLoss(keys, loss);
    const outline = outlineOf(given, 'json');
    if (outline.kind === 'null') return 'null';
    if (outline.kind === 'scalar') return scalarJson(outline.type, outline.value);
    checkDepth(keys.length + 1);
    const [open, close] = outline.kind === 'list' ? '[]' : '{}';
    if (outline.entries.length === 0) return open + close;
    const inner = indented ? `${margin}  ` : '';
    const parts = outline.entries.map((entry, index) => {
      keys.push(entry.key ?? index);
      if (entry.isRequired && entry.value === null && !allowsNull) {
        throw new ShohinError('bad-document', `cannot write ${pointerTo(keys)}: it is required, and is null`);
      }
      const json = write(entry, inner);
      keys.pop();
      return entry.key === undefined ? inner + json : `${inner}${quoted(entry.key)}:${indented ? ' ' : ''}${json}`;
    });
    return open + parts.join(',') + margin + close;
  };
  return write({ type: rootType, value: root }, indented ? '\n' : '');
}
