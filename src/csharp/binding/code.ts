// Binding gives JavaScript. No text of a script enters it: names, constants and members are all entries of a table.
import type { AnyRoutine } from '../../dotnet/framework/index.js';
import type { Type } from '../../dotnet/index.js';
import { once } from '../../dotnet/model/type.js';
import { faultOf, refuse, unsupported, whenNeeded, type ScriptFault } from '../fault.js';
import { MAX_LAMBDA_TYPINGS } from '../limits.js';
import type { Linker } from '../running/linker.js';
import type { Located } from '../syntax/tree.js';
import type { Where } from '../symbols/type-names.js';

export interface Linking {
  readonly linker: Linker;
  /** Fills in the type parameters. */
  close(type: Type): Type;
}

/** A generic method is bound once. Its table is made anew for each set of type arguments, and for each run. */
export interface Entry {
  make(linking: Linking): unknown;
  readonly needs?: readonly Code[];
}

/** The table and the names of one piece of code that is being bound. */
export class Unit {
  readonly entries: Entry[] = [];
  private readonly constants = new Map<unknown, string>();
  private names = 0;
  private typings = 0;

  constructor(readonly where: Where) {}

  entry(entry: Entry): string {
    return `k${this.entries.push(entry) - 1}`;
  }

  constant(value: unknown): string {
    const key = Object.is(value, -0) ? Unit : value;
    if (!this.constants.has(key)) this.constants.set(key, this.entry({ make: () => value }));
    return this.constants.get(key)!;
  }

  /** An entry that depends on types. */
  typed(types: readonly Type[], make: (...closed: Type[]) => unknown): string {
    return this.entry({ make: ({ close }) => make(...types.map(close)) });
  }

  name(): string {
    return `v${this.names++}`;
  }

  countTyping(at: Located): void {
    if (++this.typings > MAX_LAMBDA_TYPINGS)
      refuse(at, `the method's lambdas can be typed in more than the limit of ${MAX_LAMBDA_TYPINGS} ways`);
  }
}

type Factory = (table: readonly unknown[]) => AnyRoutine;

interface Bound {
  readonly entries: readonly Entry[];
  readonly instantiate: () => Factory;
}

/** A method, an accessor or an initializer. It is bound when it is first needed. */
export class Code {
  private readonly bound: () => Bound;

  /** `write` gives the text of a function. */
  constructor(
    readonly where: Where,
    readonly line: number,
    write: (unit: Unit) => string,
  ) {
    this.bound = whenNeeded(where.file.path, line, () => {
      if (where.file.syntax.fault !== undefined) throw where.file.syntax.fault;
      if (!mayGenerateCode()) unsupported({ line }, 'running scripts where Node may not generate code');
      const unit = new Unit(where);
      const text = write(unit);
      // Lambdas are bound for overloads that are then not chosen, and what those put in the table does not count.
      const used = [...new Set(text.match(/\bk\d+\b/g))];
      return {
        entries: used.map((name) => unit.entries[Number(name.slice(1))]),
        instantiate: once(() => compile(used, text)),
      };
    });
  }

  get fault(): ScriptFault | undefined {
    return faultOf(this.bound);
  }

  get needs(): Code[] {
    return this.fault === undefined ? this.bound().entries.flatMap(({ needs = [] }) => needs) : [];
  }

  /** `typeArguments` are its class's, then its own. */
  link(linker: Linker, typeArguments: readonly Type[]): AnyRoutine {
    const { program, owner, typeParameters = [] } = this.where;
    const parameters = [...owner!.typeParameters, ...typeParameters];
    const close = (type: Type): Type => program.framework.substitute(type, parameters, typeArguments);
    const { entries, instantiate } = this.bound();
    return instantiate()(entries.map(({ make }) => make({ linker, close })));
  }
}

function compile(names: readonly string[], text: string): Factory {
  return new Function('table', `'use strict'; const [${names.join()}] = table; return ${text};`) as Factory;
}

const mayGenerateCode = once(() => {
  try {
    return compile([], 'true') !== undefined;
  } catch {
    return false;
  }
});
