import { childOf } from '../document/xml.js';
import type { Execution } from '../runtime/execution.js';
import { SubjectScope, type SubjectSlot } from '../runtime/plan.js';
import { Subject, type SubjectLike } from '../runtime/subjects.js';
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { Types } from '../dotnet/index.js';
import { nodesInScope, type Graph, type Node } from './node.js';

/** A hint compares a name with every subject's, so thousands of them would take minutes. */
const MOST_HINTS = 200;

/** The subjects that a workflow's nodes can name, while it is being built. */
export class Scope {
  readonly subjects = new SubjectScope();
  /** Whether any name may be declared here by something that we cannot see into. */
  isOpen: boolean;
  private readonly declared = new Map<string, { slot: SubjectSlot; line: number | undefined }>();
  private readonly nodes: Node[];
  /** The missing operators that have a name. Packages can define kinds of subject, so these may declare one. */
  private readonly namedUnknowns: Node[];
  private unknownNames = 0;

  constructor(
    graph: Graph,
    private readonly parent?: Scope,
  ) {
    this.nodes = nodesInScope(graph);
    this.isOpen = this.nodes.some((node) => node.isOpaque && node.sharesScope);
    this.namedUnknowns = this.nodes.filter(
      ({ definition, disabled, source }) =>
        definition === undefined && !disabled && !source.wrapped && childOf(source.element, 'Name') !== undefined,
    );
  }

  declare(slot: Omit<SubjectSlot, 'in'>, create: (execution: Execution) => SubjectLike, by?: Node): SubjectSlot {
    const earlier = this.declared.get(slot.name);
    if (earlier !== undefined) {
      const hint = earlier.line === undefined ? undefined : `the first is on line ${earlier.line}`;
      throw new ShohinError('duplicate-subject', `a subject named ${slot.name} is already declared`, { hint });
    }
    const declared = this.subjects.declare(slot, create);
    if (slot.name !== '') this.declared.set(slot.name, { slot: declared, line: by?.source.line });
    return declared;
  }

  /** Stands in for a subject whose declaration is missing or at fault, so that its uses are not errors too. */
  assume(name: string): SubjectSlot {
    const known = this.declared.get(name)?.slot;
    return known ?? this.declare({ name, type: Types.Dynamic, isSource: true }, () => new Subject());
  }

  find(name: string): SubjectSlot {
    const scopes = this.chain();
    for (const scope of scopes) {
      const slot = scope.declared.get(name)?.slot;
      if (slot !== undefined) return slot;
    }
    const doubtful = scopes.find((scope) => scope.mightDeclare(name));
    if (doubtful !== undefined)
      return doubtful.subjects.declare({ name, type: Types.Dynamic, isSource: true }, () => new Subject());
    const isHinted = ++scopes.at(-1)!.unknownNames <= MOST_HINTS;
    const declarations = (isHinted ? scopes : []).flatMap(({ nodes }) =>
      nodes.filter((node) => node.role?.kind === 'declares-subject'),
    );
    throw new ShohinError('unknown-subject', `no subject named ${name} is declared here or in a workflow around it`, {
      hint: hintForName(name, declarations.map((node) => node.namedSubject).filter(Boolean)),
    });
  }

  private chain(): Scope[] {
    return [this, ...(this.parent?.chain() ?? [])];
  }

  private mightDeclare(name: string): boolean {
    return this.isOpen || this.namedUnknowns.some((node) => node.label === name || /Subject/.test(node.typeName));
  }
}
