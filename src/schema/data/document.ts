import { ShohinError, type ErrorCode } from '../../support/errors.js';
import { MEGABYTE } from '../../support/text-file.js';

export const MAX_DOCUMENT_BYTES = 64 * MEGABYTE;
export const MAX_DEPTH = 200;

export const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i;

export type DataFormat = 'json' | 'yaml';

export interface ScalarNode {
  readonly kind: 'scalar';
  /** The offset in the text. */
  readonly at: number;
  /** As written, without quotes: `1.50` and `007` keep their zeros for a string or a decimal. */
  readonly text: string;
  readonly value: string | number | boolean | null;
  /** In YAML, without quotes or a tag. */
  readonly isPlain?: boolean;
}

interface Collection {
  readonly at: number;
  /** Whether it has a YAML anchor, and so may stand in several places. */
  readonly isAnchored?: boolean;
}

export interface ListNode extends Collection {
  readonly kind: 'list';
  readonly items: readonly DataNode[];
}

export interface MapEntry {
  /** The offset of the key. */
  readonly at: number;
  readonly node: DataNode;
}

export interface MapNode extends Collection {
  readonly kind: 'map';
  readonly entries: ReadonlyMap<string, MapEntry>;
  /** The keys that are written again, each with its later offset. The last value counts. */
  readonly repeats?: readonly Repeat[];
}

export interface Repeat {
  readonly key: string;
  readonly at: number;
}

/** A value in a JSON or YAML text. A YAML alias is the very node that it names. */
export type DataNode = ScalarNode | ListNode | MapNode;

export interface Place {
  readonly file?: string;
  readonly line: number;
  readonly column: number;
}

/** The index of the last of the ascending `starts` that is not past `offset`. */
export function lastAtOrBefore(starts: readonly number[], offset: number): number {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** A text that can say where an offset is. */
export class SourceText {
  #lineStarts?: number[];

  constructor(
    readonly text: string,
    readonly file?: string,
  ) {}

  placeOf(offset: number): Place {
    const starts = (this.#lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
    ]);
    const index = lastAtOrBefore(starts, offset);
    return { file: this.file, line: index + 1, column: offset - starts[index] + 1 };
  }

  /** A text that is no file has its line in the message, since whoever shows the error gives the workflow's. */
  error(code: ErrorCode, message: string, offset: number, hint?: string): ShohinError {
    const place = this.placeOf(offset);
    return this.file === undefined
      ? new ShohinError(code, `line ${place.line} of the document: ${message}`, { hint })
      : new ShohinError(code, message, { ...place, hint });
  }

  tooDeep(offset: number): ShohinError {
    return this.error('limit', `the nesting is deeper than the limit of ${MAX_DEPTH}`, offset);
  }
}

export interface DataDocument {
  readonly source: SourceText;
  /** Absent when the text is empty, or only comments. */
  readonly root?: DataNode;
}

export function isNull(node: DataNode): boolean {
  return node.kind === 'scalar' && node.value === null;
}

export function childOf(node: DataNode, key: string): DataNode | undefined {
  if (node.kind === 'map') return node.entries.get(key)?.node;
  return node.kind === 'list' && /^(0|[1-9]\d*)$/.test(key) ? node.items[Number(key)] : undefined;
}

/** The node as JSON.parse would give it. `replaced` gives other values for some nodes. */
export function plainValueOf(node: DataNode, replaced?: ReadonlyMap<DataNode, unknown>): unknown {
  if (replaced?.has(node)) return replaced.get(node);
  if (node.kind === 'scalar') return node.value;
  if (node.kind === 'list') return node.items.map((item) => plainValueOf(item, replaced));
  // fromEntries defines its keys, so `__proto__` is one like any other.
  return Object.fromEntries(Array.from(node.entries, ([key, entry]) => [key, plainValueOf(entry.node, replaced)]));
}

/** The node as JSON text, with every digit of its numbers. */
export function jsonTextOf(node: DataNode): string {
  if (node.kind === 'list') return `[${node.items.map(jsonTextOf).join()}]`;
  if (node.kind === 'map') {
    return `{${Array.from(node.entries, ([key, entry]) => `${JSON.stringify(key)}:${jsonTextOf(entry.node)}`).join()}}`;
  }
  return typeof node.value === 'number' && JSON_NUMBER.test(node.text) ? node.text : JSON.stringify(node.value);
}

const LONGEST_QUOTE = 60;

/** A value for a message: short, and on one line. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
}

export function quoteNode(node: DataNode): string {
  if (node.kind !== 'scalar') return node.kind === 'list' ? 'a list' : 'an object';
  return typeof node.value === 'number' ? node.text.slice(0, LONGEST_QUOTE) : quote(node.value);
}
