import { hintForName } from '../../support/nearest.js';
import { formatterOf, isNumeric } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import { plainValueOf, quote } from '../data/document.js';
import type { DataNode, MapNode, ScalarNode, SourceText } from '../data/document.js';
import { pointerTo } from '../data/pointer.js';
import { lineageOfModel } from '../model/model.js';
import type { SchemaNode } from '../source/schema-node.js';
import { compileSchema } from '../validation/compile-schema.js';
import type { Check } from '../validation/compile-schema.js';
import type { Finding } from '../validation/findings.js';
import { offsetOf } from '../validation/validator.js';
import type { DerivedClass } from './derived-class.js';
import { enumModelOf } from './derived-enum.js';
import type { ReadObserver } from './value-reader.js';

/** Compiled checks by schema, kept from one document to the next. */
export type Checks = Map<SchemaNode, Check>;

function plainFormOf(type: Type, value: unknown): unknown {
  const model = enumModelOf(type);
  if (model) {
    // `enum` cannot list combined flags, so one of them stands for the rest.
    const member = model.members.find(({ number }) => number === value);
    return (
      (member ?? (model.isFlags ? model.members.find(({ number }) => number & (value as number)) : undefined))?.json ??
      value
    );
  }
  // By way of its text, a Single 0.1 is not above a maximum of 0.1.
  return isNumeric(type) ? Number(formatterOf(type)(value)) : value;
}

/** The first cause of a union's error says more than the error does. */
function innermost(finding: Finding): Finding {
  return finding.causes.length > 0 ? innermost(finding.causes[0]) : finding;
}

/**
 * Checks one document against its schema with Ajv. Ajv is shown the values as they were understood, so that the YAML
 * `yes`, the string `007` and an enum member's name are judged for what they mean.
 */
export class StrictReading implements Pick<ReadObserver, 'scalar' | 'object'> {
  readonly #understood = new Map<DataNode, unknown>();
  readonly #objects: { node: MapNode; keys: readonly string[]; schema: SchemaNode }[] = [];

  constructor(
    private readonly source: SourceText,
    private readonly checks: Checks,
  ) {}

  scalar(node: ScalarNode, type: Type, value: unknown): void {
    this.#understood.set(node, typeof value === 'object' && !isNumeric(type) ? node.text : plainFormOf(type, value));
  }

  object(node: MapNode, keys: readonly (string | number)[], declared: DerivedClass, actual: DerivedClass): void {
    // The schema of a base that others name in `allOf` says nothing of them.
    if (keys.length === 0 || (actual !== declared && !declared.model.isUnion)) {
      this.#objects.push({ node, keys: keys.map(String), schema: actual.model.schema });
    }
    const lineage = lineageOfModel(actual.model);
    if (lineage.some(({ isOpen }) => isOpen) || actual.model.isUnion) return;
    for (const [key, { at }] of node.entries) {
      if (actual.properties().has(key) || lineage.some(({ tagKey }) => tagKey === key)) continue;
      const message = `${pointerTo([...keys, key])}: ${actual.model.name} has no key ${quote(key)}`;
      throw this.source.error('bad-document', message, at, hintForName(key, actual.properties().keys()));
    }
  }

  /** Throws for the first thing that is wrong, and lists the next few. */
  finish(): void {
    const faults = this.#objects.flatMap(({ node, keys, schema }) => {
      const check = this.checks.get(schema) ?? compileSchema(schema, { formats: false });
      this.checks.set(schema, check);
      return check(plainValueOf(node, this.#understood))
        .map(innermost)
        .map((found) => ({
          at: offsetOf(node, found.keys),
          text: `${pointerTo([...keys, ...found.keys])}: ${found.message}`,
        }));
    });
    const [first, ...others] = faults.sort((a, b) => a.at - b.at);
    if (!first) return;
    const listed = others.slice(0, 3).map(({ at, text }) => `line ${this.source.placeOf(at).line}: ${text}`);
    const hint = `also ${listed.join('; ')}${others.length > listed.length ? `; and ${others.length - listed.length} more` : ''}`;
    throw this.source.error('bad-document', first.text, first.at, others.length > 0 ? hint : undefined);
  }
}
