import { fullNameOf, type TypeName } from '../document/type-name.js';
import { MissingMember } from '../dotnet/index.js';
import { problemAt, type Place, type Problem } from '../support/problem.js';

/** Something that the workflow needs and nothing here provides. That is not a fault of the file. */
export interface Missing {
  readonly kind: 'operator' | 'type' | 'include' | 'member';
  /** The assembly that has it in Bonsai. */
  readonly package: string;
  /** A full CLR name, or an include's path. */
  readonly name: string;
  /** Why, and what to do about it, where more is known than that it is not here. */
  readonly reason?: string;
  readonly uses: readonly Pick<Problem, 'file' | 'line' | 'column' | 'path'>[];
}

/** Collects all that is wrong with a workflow. A file that is included many times is reported once. */
export class Report {
  readonly errors: Problem[] = [];
  readonly warnings: Problem[] = [];
  private readonly missingByName = new Map<string, Missing & { uses: Missing['uses'][number][] }>();
  private readonly filesWithBadEdges = new Set<string>();
  private readonly seen = new Set<string>();

  get missing(): Missing[] {
    return [...this.missingByName.values()].sort((a, b) => compare(a.package, b.package) || compare(a.name, b.name));
  }

  error(place: Place, error: unknown): void {
    const problem = problemAt(place, error);
    if (error instanceof MissingMember) this.lacks('member', error.package, error.message, place);
    else if (problem.code === 'missing-member')
      this.lacks('member', 'Extensions', /[\w.]+$/.exec(problem.message)![0], place);
    else this.add(this.errors, problem);
  }

  warning(place: Place, warning: unknown): void {
    this.add(this.warnings, problemAt(place, warning));
  }

  add(list: Problem[], problem: Problem): void {
    // A node that lacks an input may only be the victim of a bad edge, which is reported itself.
    const follows = problem.code === 'input-count' && this.filesWithBadEdges.has(problem.file);
    if (problem.code === 'bad-edge') this.filesWithBadEdges.add(problem.file);
    if (!follows && this.isNew(problem, problem.message)) list.push(problem);
  }

  missingType(kind: 'operator' | 'type', type: TypeName, place: Place, reason?: string): void {
    this.lacks(kind, type.assembly, fullNameOf(type), place, reason);
  }

  lacks(kind: Missing['kind'], assembly: string, name: string, place: Place, reason?: string): void {
    const key = `${kind} ${assembly} ${name}`;
    if (!this.missingByName.has(key))
      this.missingByName.set(key, { kind, package: assembly, name, ...(reason && { reason }), uses: [] });
    const { file, line, column, path } = place;
    if (this.isNew(place, key)) this.missingByName.get(key)!.uses.push({ file, line, column, path });
  }

  private isNew({ file, line, column }: Place, what: string): boolean {
    const key = `${file}:${line}:${column}:${what}`;
    return !this.seen.has(key) && this.seen.add(key).size > 0;
  }
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
