/** A set that is never changed, so that the union of two takes no time. */
type Union<Terminal> = { readonly only: Terminal } | { readonly of: readonly Union<Terminal>[] };

/** The terminals that now say that they are in `part`. */
interface Holding<Terminal> {
  part: Part<Terminal>;
  readonly terminals: Set<Terminal>;
}

/** Terminal nodes that have been found to be connected. */
export interface Part<Terminal> {
  readonly earliest: Terminal;
  /** All that have ever been in it. */
  members: Union<Terminal>;
  holding: Holding<Terminal> | undefined;
  /** Whether it still holds all its members. */
  isWhole: boolean;
}

/**
 * Which part each terminal is in, as Bonsai keeps that. It is no ordinary union of disjoint sets: a part that has been
 * merged into another remembers its members, and if it is merged again it takes them along, from wherever they are.
 */
export class TerminalParts<Terminal> {
  private readonly holdings = new Map<Terminal, Holding<Terminal>>();

  add(terminal: Terminal): void {
    const part: Part<Terminal> = { earliest: terminal, members: { only: terminal }, holding: undefined, isWhole: true };
    this.move([terminal], this.holdingOf(part));
  }

  partOf(terminal: Terminal): Part<Terminal> {
    return this.holdings.get(terminal)!.part;
  }

  merge(from: Part<Terminal>, into: Part<Terminal>): void {
    const [given, kept] = [this.holdingOf(from), this.holdingOf(into)];
    if (!from.isWhole) {
      const members = listed(from.members);
      for (const part of members.map((each) => this.partOf(each))) part.isWhole &&= part === into;
      this.move(members, kept);
    } else {
      // Only the smaller side is moved, which keeps a long run of merges from taking quadratic time.
      const [small, large] = given.terminals.size < kept.terminals.size ? [given, kept] : [kept, given];
      this.move([...small.terminals], large);
      [large.part, into.holding, from.holding, from.isWhole] = [into, large, undefined, false];
    }
    into.members = { of: [into.members, from.members] };
  }

  private holdingOf(part: Part<Terminal>): Holding<Terminal> {
    return (part.holding ??= { part, terminals: new Set() });
  }

  private move(terminals: readonly Terminal[], to: Holding<Terminal>): void {
    for (const terminal of terminals) {
      this.holdings.get(terminal)?.terminals.delete(terminal);
      this.holdings.set(terminal, to);
      to.terminals.add(terminal);
    }
  }
}

function listed<Terminal>(union: Union<Terminal>): Terminal[] {
  const terminals: Terminal[] = [];
  const reached = new Set([union]);
  for (const each of reached) {
    if ('only' in each) terminals.push(each.only);
    else for (const inner of each.of) reached.add(inner);
  }
  return terminals;
}
