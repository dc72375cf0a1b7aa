import { formatterOf } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import { enumModelOf } from './derived-enum.js';
import { lossOnWriting } from './losses.js';
import type { OnLoss } from './losses.js';
import { checkDepth, outlineOf, textOf } from './outline.js';
import type { Outline } from './outline.js';
import { yamlLine, yamlString } from './yaml-strings.js';

type Collection = Extract<Outline, { identity: object }>;

const INDENT = '  ';
/** A longer key is not valid YAML without a `?` before it. */
const LONGEST_SIMPLE_KEY = 1024;

function scalarText(type: Type, value: unknown): string {
  if (type.kind === 'boolean' || type.kind === 'dateTime' || type.kind === 'dateTimeOffset') return String(value);
  if (type.kind === 'float' && !Number.isFinite(value)) {
    return Number.isNaN(value) ? '.nan' : (value as number) > 0 ? '.inf' : '-.inf';
  }
  // Combined flags are written by their members' names.
  const isCombined = enumModelOf(type)?.members.every(({ number }) => number !== value);
  return isCombined ? formatterOf(type)(value) : textOf(type, value);
}

class YamlWriter {
  readonly #met = new Set<object>();
  readonly #anchors = new Map<object, string>();
  readonly #written = new Set<object>();

  readonly #keys: (string | number)[] = [];

  constructor(private readonly onLoss?: OnLoss) {}

  /** Gives an anchor to each object that is met twice. */
  findRepeats(outline: Outline, depth: number): void {
    if (!('identity' in outline)) return;
    checkDepth(depth);
    const { identity, entries } = outline;
    if (this.#met.has(identity)) {
      if (!this.#anchors.has(identity)) this.#anchors.set(identity, `o${this.#anchors.size}`);
      return;
    }
    this.#met.add(identity);
    for (const entry of entries) this.findRepeats(outlineOf(entry, 'yaml'), depth + 1);
  }

  /** The rest of the line after `key:`, `-` or nothing, and the lines below it. `margin` is that of those lines. */
  node(outline: Outline, margin: string, after: 'key' | 'dash' | 'nothing'): string {
    const space = after === 'nothing' ? '' : ' ';
    if (outline.kind === 'null') return after === 'nothing' ? '--- \n' : ' \n';
    if (outline.kind === 'scalar') return space + yamlString(scalarText(outline.type, outline.value), margin || INDENT);
    const anchor = this.#anchors.get(outline.identity);
    if (anchor && this.#written.has(outline.identity)) return `${space}*${anchor}\n`;
    this.#written.add(outline.identity);
    const head = anchor ? `${space}&${anchor}` : '';
    if (outline.entries.length === 0) return `${head}${anchor ? ' ' : space}${outline.kind === 'list' ? '[]' : '{}'}\n`;
    // A list's dashes stand in line with its key.
    const own = outline.kind === 'list' && after === 'key' ? margin.slice(INDENT.length) : margin;
    const lines = this.#entries(outline, own).join(own);
    return anchor || after === 'key' ? `${head}\n${own}${lines}` : space + lines;
  }

  #entries({ entries }: Collection, margin: string): string[] {
    return entries.map((entry, index) => {
      const { key } = entry;
      this.#keys.push(key ?? index);
      const loss = this.onLoss && lossOnWriting(entry, 'yaml');
      if (loss) this.onLoss(this.#keys, loss);
      const rest = this.node(outlineOf(entry, 'yaml'), margin + INDENT, key === undefined ? 'dash' : 'key');
      this.#keys.pop();
      if (key === undefined) return `-${rest}`;
      const name = key === '<<' ? `'<<'` : yamlLine(key);
      return name.length > LONGEST_SIMPLE_KEY ? `? ${name}\n${margin}:${rest}` : `${name}:${rest}`;
    });
  }
}

/** A value as YamlDotNet writes it. js-yaml's own writer cannot be brought to the same text. */
export function writeYaml(type: Type, value: unknown, onLoss?: OnLoss): string {
  const writer = new YamlWriter(onLoss);
  const outline = outlineOf({ type, value }, 'yaml');
  writer.findRepeats(outline, 1);
  return writer.node(outline, '', 'nothing');
}
