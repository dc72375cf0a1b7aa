import type { ErrorObject } from 'ajv';
import { quote } from '../data/document.js';
import { keysOfPointer } from '../data/pointer.js';
import type { SchemaNode } from '../source/schema-node.js';
import { CALL } from './bundle.js';
import type { Bundle } from './bundle.js';
import { describeError, listOfChoices } from './describe-error.js';
import type { ValidationErrorKind } from './describe-error.js';

/** What is wrong with a value, before it is given a line. */
export interface Finding {
  readonly keys: readonly string[];
  readonly kind: ValidationErrorKind;
  readonly message: string;
  readonly keyword: string;
  /** For a union, what is wrong with the alternatives that come closest. */
  readonly causes: readonly Finding[];
}

interface Branch {
  readonly schema: SchemaNode;
  readonly findings: Finding[];
}

function isOnlyOfAnotherType({ findings }: Branch, depth: number): boolean {
  return findings.some(({ keyword, keys }) => keyword === 'type' && keys.length === depth);
}

/** The branch that a tagged object says it is, or else what is wrong with its tag. */
function causesByTag(
  union: SchemaNode,
  data: unknown,
  branches: Branch[],
  keys: readonly string[],
): Finding[] | undefined {
  const discriminator = union.child('discriminator');
  const key = discriminator?.text('propertyName');
  const mapping = discriminator?.childrenOf('mapping') ?? [];
  if (key === undefined || mapping.length === 0 || typeof data !== 'object' || data === null) return undefined;
  const tag: unknown = Object.getOwnPropertyDescriptor(data, key)?.value;
  const entry = mapping.find((candidate) => candidate.key === String(tag));
  if (entry) {
    const isNamed = ({ schema }: Branch): boolean =>
      [schema.text('$ref'), schema.target?.key].includes(String(entry.value));
    return branches.find(isNamed)?.findings;
  }
  const message = `expected ${listOfChoices(mapping.map((known) => known.key))}, found ${tag === undefined ? 'no tag' : quote(tag)}`;
  const kind = tag === undefined ? 'PropertyRequired' : 'NotInEnumeration';
  return [{ keys: [...keys, key], kind, message, keyword: 'discriminator', causes: [] }];
}

function causesOf(error: ErrorObject, branches: Branch[], keys: readonly string[], bundle: Bundle): Finding[] {
  const byTag = causesByTag(bundle.origins.get(error.parentSchema!)!, error.data, branches, keys);
  if (byTag) return byTag;
  if (error.params.passingSchemas) return [];
  const sameType = branches.filter((branch) => !isOnlyOfAnotherType(branch, keys.length));
  return (sameType.length > 0 ? sameType : branches).flatMap(({ findings }) => findings);
}

function findingsOfCall({ params, propertyName }: ErrorObject): Finding[] {
  const findings = params.findings as Finding[];
  if (propertyName === undefined) return findings;
  return findings.map((it) => ({ ...it, keys: [...it.keys, propertyName], message: `in the key: ${it.message}` }));
}

/** Ajv's flat list as a tree, in which a union holds the errors of its branches. */
export function findingsOf(errors: readonly ErrorObject[], bundle: Bundle): Finding[] {
  const top: Finding[] = [];
  const openUnions: Branch[][] = [];
  for (const error of errors) {
    const marked = bundle.marks.get(error.parentSchema!);
    if (marked) {
      if (marked.key === '0') openUnions.push([]);
      openUnions.at(-1)!.push({ schema: marked, findings: [] });
      continue;
    }
    if (bundle.muted.has(error.parentSchema!)) continue;
    // These two only repeat the errors before them.
    if (error.keyword === 'if' || error.keyword === 'propertyNames') continue;
    const list = (): Finding[] => openUnions.at(-1)?.at(-1)?.findings ?? top;
    if (error.keyword === CALL) {
      for (const finding of findingsOfCall(error)) list().push(finding);
      continue;
    }
    const { kind, message, key } = describeError(error);
    const keys = [...keysOfPointer(error.instancePath), ...(key === undefined ? [] : [key])];
    const isUnion = error.keyword === 'anyOf' || error.keyword === 'oneOf';
    const causes = isUnion ? causesOf(error, openUnions.pop()!, keys, bundle) : [];
    list().push({ keys, kind, message, keyword: error.keyword, causes });
  }
  // Two references to one schema give the very same findings.
  return [...new Set(top)];
}
