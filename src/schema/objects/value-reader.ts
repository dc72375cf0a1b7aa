import { hintForName } from '../../support/nearest.js';
import { canBeNull, createDictionary, defaultOf, isNumeric, nonNullable } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import { isNull, quote, quoteNode } from '../data/document.js';
import type { DataNode, MapNode, ScalarNode, SourceText } from '../data/document.js';
import { pointerTo } from '../data/pointer.js';
import { listOfChoices } from '../validation/describe-error.js';
import { classOfValue, derivedClassOf } from './derived-class.js';
import type { DerivedClass, DerivedProperty, Instance } from './derived-class.js';
import { findLooseLosses, looseValueOf } from './loose-values.js';
import { LOSSES, lossOnReading } from './losses.js';
import type { Loss, OnLoss } from './losses.js';
import { expectationOf, readScalar } from './read-scalar.js';
import type { Rules } from './read-scalar.js';

/** Hears how each part of a document is understood. */
export interface ReadObserver {
  scalar(node: ScalarNode, type: Type, value: unknown): void;
  object(node: MapNode, keys: readonly (string | number)[], declared: DerivedClass, actual: DerivedClass): void;
  readonly loss: OnLoss;
  /** A hint for a property's value that cannot be read. */
  explain(property: DerivedProperty, node: DataNode): string | undefined;
}

/** A key that is no property is kept only if it is the class's own tag. A bare union has a warning of its own. */
function lossOfOtherKey(owner: DerivedClass, key: string, node: DataNode): Loss | undefined {
  if (owner.model.isUnion) return undefined;
  if (!owner.taggedLineage().some(({ model }) => model.tagKey === key)) return LOSSES.dropped;
  const tag = owner.tags().get(key)?.[0] ?? owner.model.name;
  return node.kind === 'scalar' && node.text === String(tag) ? undefined : LOSSES.otherTag;
}

/** Reads one document into objects: JSON as Json.NET does, and YAML as YamlDotNet does. */
export class ValueReader {
  readonly #keys: (string | number)[] = [];
  /** The innermost property that is being read. */
  #reading?: readonly [DerivedProperty, DataNode];
  readonly #anchored = new Map<DataNode, { type: Type; value: unknown }>();
  readonly #isYaml: boolean;
  #rules: Rules;

  constructor(
    private readonly source: SourceText,
    rules: Rules,
    private readonly observer: Partial<ReadObserver> = {},
  ) {
    this.#isYaml = rules === 'yaml';
    this.#rules = rules;
  }

  /** Json.NET fills `existing`, the object that a property starts with, where YamlDotNet makes a new one. */
  read(type: Type, node: DataNode, existing?: unknown): unknown {
    if (isNull(node)) {
      if (!canBeNull(type) && !this.#isYaml) this.#mismatch(type, node);
      if (!canBeNull(type)) this.#lose(LOSSES.zeroed);
      return defaultOf(type);
    }
    if (node.kind === 'scalar' || !node.isAnchored) return this.#value(type, node, existing);
    const known = this.#anchored.get(node);
    if (known?.type.fullName === type.fullName) return known.value;
    const value = this.#value(type, node);
    this.#anchored.set(node, { type, value });
    return value;
  }

  #fail(message: string, at: number, hint?: string, key?: string): never {
    const path = pointerTo(key === undefined ? this.#keys : [...this.#keys, key]);
    throw this.source.error('bad-document', `${path}: ${message}`, at, hint);
  }

  #mismatch(type: Type, node: DataNode): never {
    const hasComma = node.kind === 'scalar' && isNumeric(nonNullable(type)) && /^[+-]?\d+,\d+$/.test(node.text);
    const hint = hasComma
      ? 'write a decimal point, and nothing between thousands'
      : this.#reading && this.observer.explain?.(...this.#reading);
    this.#fail(`expected ${expectationOf(nonNullable(type))}, found ${quoteNode(node)}`, node.at, hint);
  }

  #lose(loss: Loss | undefined, key?: string): void {
    if (loss) this.observer.loss?.(key === undefined ? this.#keys : [...this.#keys, key], loss);
  }

  #child(key: string | number, type: Type, node: DataNode, existing?: unknown): unknown {
    this.#keys.push(key);
    const value = this.read(type, node, existing);
    this.#keys.pop();
    return value;
  }

  #value(type: Type, node: DataNode, existing?: unknown): unknown {
    if (type.kind === 'object') {
      if (this.observer.loss) findLooseLosses(node, this.#isYaml, this.#keys, this.observer.loss);
      return looseValueOf(node, this.#isYaml);
    }
    if (node.kind === 'scalar') {
      if (type.kind === 'nullable' && node.text === '' && !this.#isYaml) {
        const value = readScalar(type.args[0], node, 'json') ?? null;
        if (value === null) this.#lose(LOSSES.retyped);
        return value;
      }
      const value = readScalar(nonNullable(type), node, this.#rules) ?? this.#mismatch(type, node);
      this.observer.scalar?.(node, nonNullable(type), value);
      if (this.observer.loss) this.#lose(lossOnReading(node, nonNullable(type), value));
      return value;
    }
    if (type.kind === 'tuple') return this.#tuple(type, node);
    if (node.kind === 'list') {
      if (type.kind !== 'list') this.#mismatch(type, node);
      return node.items.map((item, index) => this.#child(index, type.args[0], item));
    }
    if (type.kind === 'dictionary') return this.#dictionary(type, node);
    return this.#object(derivedClassOf(type) ?? this.#mismatch(type, node), node, existing);
  }

  #tuple(type: Type, node: Exclude<DataNode, { kind: 'scalar' }>): unknown[] {
    if (node.kind === 'list') {
      if (node.items.length !== type.args.length)
        this.#fail(`expected ${type.args.length} items, found ${node.items.length}`, node.at);
      return node.items.map((item, index) => this.#child(index, type.args[index], item));
    }
    return type.args.map((itemType, index) => {
      const key = [...node.entries.keys()].find((candidate) => candidate.toLowerCase() === `item${index + 1}`);
      return key === undefined ? defaultOf(itemType) : this.#child(key, itemType, node.entries.get(key)!.node);
    });
  }

  #dictionary({ args: [keyType, valueType] }: Type, { entries }: MapNode): Map<unknown, unknown> {
    const dictionary = createDictionary(keyType);
    for (const [text, { at, node }] of entries) {
      const key = readScalar(keyType, { kind: 'scalar', at, text, value: text }, this.#rules);
      if (key === undefined) this.#fail(`expected the key to be ${expectationOf(keyType)}`, at, undefined, text);
      dictionary.set(key, this.#child(text, valueType, node));
    }
    return dictionary;
  }

  #badTag(union: DerivedClass, node: MapNode): never {
    const key = union.model.tagKey!;
    const entry = node.entries.get(key);
    const choices = listOfChoices([...union.classesByTag().keys()]);
    this.#fail(
      `expected ${choices}, found ${entry ? quoteNode(entry.node) : 'no tag'}`,
      (entry ?? node).at,
      undefined,
      key,
    );
  }

  #classFor(declared: DerivedClass, node: MapNode): DerivedClass {
    let actual = declared;
    // The lineage grows as tags lead down into nested unions.
    for (let level = 0; level < actual.taggedLineage().length; level++) {
      const union = actual.taggedLineage()[level];
      const entry = node.entries.get(union.model.tagKey!);
      const tagged = entry?.node.kind === 'scalar' ? union.classesByTag().get(entry.node.text) : undefined;
      if (tagged?.derivesFrom(actual)) {
        actual = tagged;
      } else if (tagged && !actual.derivesFrom(tagged)) {
        const message = `expected the tag of ${actual.model.name}, found that of ${tagged.model.name}`;
        this.#fail(message, entry!.at, undefined, union.model.tagKey);
      } else if (!tagged && actual === union) {
        const hasStrayKey = [...node.entries.keys()].some(
          (key) => !union.properties().has(key) && !union.tags().has(key),
        );
        if (union.model.isAbstract || (this.#isYaml && hasStrayKey && (entry || union.model.isUnion)))
          this.#badTag(union, node);
      }
    }
    if (actual.model.isAbstract)
      this.#fail(`${actual.model.name} is abstract, so no object of it can be read`, node.at);
    return actual;
  }

  #propertyFor(owner: DerivedClass, key: string, at: number): DerivedProperty | undefined {
    const properties = owner.properties();
    const exact = properties.get(key);
    if (exact || owner.taggedLineage().some(({ model }) => model.tagKey === key)) return exact;
    if (this.#isYaml)
      this.#fail(`${owner.model.name} has no key ${quote(key)}`, at, hintForName(key, properties.keys()), key);
    const lower = key.toLowerCase();
    for (const property of properties.values()) if (property.key.toLowerCase() === lower) return property;
    return undefined;
  }

  #object(declared: DerivedClass, node: MapNode, existing: unknown): Instance {
    const actual = this.#classFor(declared, node);
    this.observer.object?.(node, this.#keys, declared, actual);
    const [outerRules, outerReading] = [this.#rules, this.#reading];
    const isTagged = actual.taggedLineage().length > 0;
    if (isTagged && !this.#isYaml) this.#rules = 'token';
    const isFilled = !this.#isYaml && !isTagged && classOfValue(existing) === actual;
    const instance = isFilled ? (existing as Instance) : actual.create();
    const given = new Set<DerivedProperty>();
    for (const [key, entry] of node.entries) {
      const property = this.#propertyFor(actual, key, entry.at);
      if (!property) {
        this.#lose(lossOfOtherKey(actual, key, entry.node), key);
        continue;
      }
      if (property.key !== key) this.#lose(LOSSES.otherCase, key);
      given.add(property);
      if (!this.#isYaml && isNull(entry.node) && property.isRequired && property.shape.kind !== 'nullable') {
        this.#fail(`expected ${expectationOf(property.type)}, found null`, entry.at, undefined, key);
      }
      this.#reading = [property, entry.node];
      instance[property.name] = this.#child(key, property.type, entry.node, instance[property.name]);
    }
    this.#reading = outerReading;
    for (const property of this.#isYaml ? [] : actual.properties().values()) {
      if (property.isRequired && !given.has(property)) {
        this.#fail(`the key ${quote(property.key)} is required`, node.at, undefined, property.key);
      }
    }
    this.#rules = outerRules;
    return instance;
  }
}
