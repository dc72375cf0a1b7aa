import { createRequire } from 'node:module';
import type { AliasEvent, Event, MappingEvent, ScalarEvent, SequenceEvent } from 'js-yaml';
import { MAX_DEPTH } from './document.js';
import type { DataDocument, DataNode, MapEntry, MapNode, Repeat, ScalarNode, SourceText } from './document.js';
import { indentFlows } from './indent-flows.js';
import type { IndentedText } from './indent-flows.js';

type Yaml = typeof import('js-yaml');

/** How much aliases may add to a document, were each written out. A value counts as one, and so do 16 characters. */
const MAX_ALIASED_VALUES = 1_000_000;
const CHARACTERS_PER_VALUE = 16;

export interface YamlOptions {
  /** YamlDotNet lets `<<` override the keys written before it. In standard YAML a map's own keys always win. */
  readonly mergeOverrides: boolean;
}

/** A node with its extent when every alias in it is written out. */
interface Measured {
  readonly node: DataNode;
  readonly size: number;
  readonly height: number;
}

class YamlComposer {
  /** An anchor has no node until that node ends. */
  readonly #anchors = new Map<string, Measured | undefined>();
  #next = 0;
  #lastOffset = 0;
  #aliased = 0;

  constructor(
    private readonly yaml: Yaml,
    private readonly source: SourceText,
    private readonly parsed: IndentedText,
    private readonly events: readonly Event[],
    private readonly options: YamlOptions,
  ) {}

  document(): DataNode | undefined {
    const roots: DataNode[] = [];
    while (this.#next++ < this.events.length) roots.push(...this.#children().map(({ node }) => node));
    const [root, second] = roots.filter((node) => node.kind !== 'scalar' || node.value !== null || node.text !== '');
    if (second) this.#fail('there is a second document, and only one can be read', second.at);
    return root;
  }

  #fail(message: string, at: number): never {
    throw this.source.error('bad-yaml', `the YAML is malformed: ${message}`, at);
  }

  #children(): Measured[] {
    const children: Measured[] = [];
    while (this.events[this.#next].type !== this.yaml.EVENT_ID.POP) children.push(this.#node());
    this.#next++;
    return children;
  }

  #node(): Measured {
    const { ALIAS, SCALAR } = this.yaml.EVENT_ID;
    const event = this.events[this.#next++] as AliasEvent | ScalarEvent | SequenceEvent | MappingEvent;
    const anchor = event.anchorStart < 0 ? undefined : this.parsed.text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === ALIAS) return this.#alias(anchor!, this.parsed.originalOffset(event.anchorStart));
    if (anchor !== undefined) this.#anchors.set(anchor, undefined);
    const measured = event.type === SCALAR ? this.#scalar(event) : this.#collection(event);
    if (anchor !== undefined) this.#anchors.set(anchor, measured);
    return measured;
  }

  #alias(anchor: string, at: number): Measured {
    const target = this.#anchors.get(anchor);
    if (!target) {
      this.#fail(
        `*${anchor} ${this.#anchors.has(anchor) ? 'is inside its own anchor' : 'has no anchor before it'}`,
        at,
      );
    }
    this.#aliased += target.size;
    if (this.#aliased > MAX_ALIASED_VALUES) {
      throw this.source.error('limit', `aliases repeat more than the limit of ${MAX_ALIASED_VALUES} values`, at);
    }
    return target;
  }

  #scalar(event: ScalarEvent): Measured {
    // An empty value has no position of its own, so it takes its key's.
    if (event.valueStart >= 0) this.#lastOffset = this.parsed.originalOffset(event.valueStart);
    const at = this.#lastOffset;
    const text = this.yaml.getScalarValue(this.parsed.text, event);
    const tag = event.tagStart < 0 ? '' : this.parsed.text.slice(event.tagStart, event.tagEnd);
    const isPlain = !tag && event.style === this.yaml.SCALAR_STYLE.PLAIN;
    const isResolved = isPlain || /^!!(int|float|bool|null)$/.test(tag);
    const value = (
      isResolved ? this.yaml.CORE_SCHEMA.resolveImplicitScalarTag(text).value : text
    ) as ScalarNode['value'];
    return {
      node: { kind: 'scalar', at, text, value, isPlain },
      size: 1 + text.length / CHARACTERS_PER_VALUE,
      height: 0,
    };
  }

  #collection(event: SequenceEvent | MappingEvent): Measured {
    const at = (this.#lastOffset = this.parsed.originalOffset(event.start));
    const children = this.#children();
    const height = 1 + children.reduce((most, child) => Math.max(most, child.height), 0);
    if (height > MAX_DEPTH) throw this.source.tooDeep(at);
    const nodes = children.map((child) => child.node);
    const isAnchored = event.anchorStart >= 0;
    const node: DataNode =
      event.type === this.yaml.EVENT_ID.SEQUENCE
        ? { kind: 'list', at, isAnchored, items: nodes }
        : { kind: 'map', at, isAnchored, ...this.#entries(nodes) };
    return { node, size: children.reduce((sum, child) => sum + child.size, 1), height };
  }

  #entries(keysAndValues: readonly DataNode[]): Pick<MapNode, 'entries' | 'repeats'> {
    const entries = new Map<string, MapEntry>();
    const written = new Set<string>();
    let repeats: Repeat[] | undefined;
    for (let index = 0; index < keysAndValues.length; index += 2) {
      const [key, node] = [keysAndValues[index], keysAndValues[index + 1]];
      if (key.kind !== 'scalar') this.#fail(`a key must be text, not a ${key.kind}`, key.at);
      if (key.text === '<<' && !'\'"'.includes(this.source.text[key.at - 1] ?? ' ')) {
        this.#merge(entries, node, key.at);
      } else {
        if (written.has(key.text)) (repeats ??= []).push({ key: key.text, at: key.at });
        written.add(key.text);
        entries.set(key.text, { at: key.at, node });
      }
    }
    return { entries, repeats };
  }

  #merge(entries: Map<string, MapEntry>, merged: DataNode, at: number): void {
    const maps = merged.kind === 'list' ? merged.items : [merged];
    // Either way, the first map of a list wins.
    for (const map of this.options.mergeOverrides ? maps.toReversed() : maps) {
      if (map.kind !== 'map') this.#fail('<< needs a map, or a list of maps', at);
      for (const [key, entry] of map.entries) {
        if (this.options.mergeOverrides || !entries.has(key)) entries.set(key, entry);
      }
    }
  }
}

/** Reads one YAML document, keeping positions and the text of every scalar. */
export function parseYaml(source: SourceText, options: YamlOptions): DataDocument {
  const yaml = createRequire(import.meta.url)('js-yaml') as Yaml;
  const parse = (parsed: IndentedText, mayIndent: boolean): DataDocument => {
    let events: Event[];
    try {
      // The parser counts scalars, and some maps twice, so the composer has the last word on depth.
      events = yaml.parseEvents(parsed.text, { maxDepth: 2 * MAX_DEPTH + 2 });
    } catch (error) {
      if (!(error instanceof yaml.YAMLException)) throw error;
      if (mayIndent && error.reason === 'deficient indentation') return parse(indentFlows(source.text), false);
      const at = parsed.originalOffset(error.mark?.position ?? 0);
      if (error.reason.includes('maxDepth')) throw source.tooDeep(at);
      const hint =
        error.reason === 'deficient indentation' ? 'is a bracket or a quote before it left open?' : undefined;
      throw source.error('bad-yaml', `the YAML is malformed: ${error.reason}`, at, hint);
    }
    return { source, root: new YamlComposer(yaml, source, parsed, events, options).document() };
  };
  return parse({ text: source.text, originalOffset: (offset) => offset }, true);
}
