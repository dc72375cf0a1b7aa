import type { Observer } from 'rxjs';
import { subjectOfKind } from '../compiler/declare-subject.js';
import { SUBJECT_KINDS, type SubjectKind } from '../compiler/for-tools.js';
import { nodesInScope, type Graph, type Node } from '../compiler/node.js';
import type { Execution } from '../runtime/execution.js';
import { Subject, type SubjectLike } from '../runtime/index.js';
import { hintForName } from '../support/nearest.js';
import { Types, type Type } from '../dotnet/index.js';
import { refusal } from './refusal.js';
import { ancestorsOf } from './selector.js';

/** About a subject that the workflow under test uses and does not declare. */
export interface SubjectOptions {
  /** By default, that of its declaration. With none, `behavior` if it has an initial value. */
  readonly kind?: SubjectKind;
  /** By default, that of its declaration, or else Dynamic. */
  readonly type?: Type;
  /** What it holds before the workflow starts. */
  readonly initial?: unknown;
}

export interface MadeSubject {
  readonly name: string;
  readonly type: Type;
  readonly kind: SubjectKind | undefined;
  readonly initial: unknown;
  create(execution: Execution): SubjectLike;
}

/**
 * Stands for a subject of unknown kind. Rigs send one-off commands to subjects that ignore completion, and a plain
 * subject would be deaf after the first. So only the test can end this one.
 */
export class UnknownSubject extends Subject {
  readonly forTest: Observer<unknown> = {
    next: (value) => super.next(value),
    error: (error: unknown) => super.error(error),
    complete: () => super.complete(),
  };

  override error(): void {}
  override complete(): void {}
}

const declaredIn = (graph: Graph): Node[] =>
  nodesInScope(graph).filter(({ role }) => role?.kind === 'declares-subject');

/** The subjects that `graph` uses, at any depth, and does not declare. */
export function undeclaredNames(graph: Graph): string[] {
  const declared = new Set(['', ...declaredIn(graph).map((node) => node.namedSubject)]);
  const used = nodesInScope(graph).flatMap((node) =>
    node.role?.kind === 'uses-subject' ? [node.namedSubject] : node.graph ? undeclaredNames(node.graph) : [],
  );
  return [...new Set(used)].filter((name) => !declared.has(name));
}

/** Subjects for `names`, each like the one that `part` would see within `whole`, which has been built. */
export function makeSubjects(
  names: readonly string[],
  whole: Graph,
  part: Node | undefined,
  options: Readonly<Record<string, SubjectOptions>>,
): MadeSubject[] {
  const stray = Object.keys(options).find((name) => !names.includes(name));
  if (stray !== undefined) {
    const hint = hintForName(stray, names) ?? 'push into a subject that it declares itself';
    throw refusal('unknown-name', `subjects: the workflow takes no subject named ${stray} from outside`, hint);
  }
  const around = part === undefined ? [] : [whole, ...ancestorsOf(part).map(({ graph }) => graph!)];
  const declarations = around.reverse().flatMap(declaredIn);
  return names.map((name) => {
    const declaration = declarations.find((node) => node.namedSubject === name);
    return makeSubject(name, declaration, Object.hasOwn(options, name) ? options[name] : {});
  });
}

function makeSubject(name: string, declaration: Node | undefined, options: SubjectOptions): MadeSubject {
  const { initial, type = declaration?.outputType ?? Types.Dynamic } = options;
  const declaredKind = declaration?.definition?.subject;
  const kind = options.kind ?? declaredKind ?? (initial === undefined ? undefined : 'behavior');
  const stray = Object.keys(options).find((key) => !['kind', 'type', 'initial'].includes(key));
  if (typeof options !== 'object' || stray !== undefined) {
    throw refusal('bad-option', `subjects: ${name} takes a kind, a type and an initial value`, 'write { initial: … }');
  }
  if (kind !== undefined && !SUBJECT_KINDS.includes(kind)) {
    throw refusal('bad-option', `subjects: ${name}: there is no kind named ${kind}`, hintForName(kind, SUBJECT_KINDS));
  }
  if (kind === 'publish' && initial !== undefined) {
    const hint = "push the value once the test has started, or give kind: 'behavior'";
    throw refusal('bad-option', `subjects: ${name} is a PublishSubject, which holds no value`, hint);
  }
  const create = (execution: Execution): SubjectLike => {
    if (kind === undefined) return new UnknownSubject();
    // Only a replay's own limits matter. A resource that the test gave is not ours to dispose of.
    if (kind !== 'replay' || declaredKind !== 'replay') return subjectOfKind(kind);
    const run = execution.nodeRun(declaration!);
    return declaration!.definition!.makeSubject!(run.properties, run);
  };
  return { name, type, kind, initial, create };
}
