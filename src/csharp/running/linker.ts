import { cannotRun, located } from '../../dotnet/framework/exceptions.js';
import { typeKey, type AnyRoutine, type Callable, type Host } from '../../dotnet/framework/index.js';
import { runtimeTypeOf } from '../../dotnet/framework/objects.js';
import type { Type } from '../../dotnet/index.js';
import { once } from '../../dotnet/model/type.js';
import { ShohinError } from '../../support/errors.js';
import type { Code } from '../binding/code.js';
import { orFault, ScriptFault } from '../fault.js';
import { callableOf, type ScriptMethod, type ScriptSite } from '../symbols/members.js';
import type { Program } from '../symbols/program.js';
import { implementationOf } from './dispatch.js';
import { allocatorOf, LINKER, type Instance } from './instances.js';

/** The static fields of one run, by class. */
export type Statics = Map<string, Instance>;

const outsideRun = (what: string): never =>
  cannotRun(`using ${what} in a member that a workflow calls on an object that no script has made`);

/** Makes bound code into functions, for one node of one run. */
export class Linker {
  private readonly routines = new Map<Code, Map<string, AnyRoutine>>();
  private readonly underWay = new Set<Code>();
  private readonly linked = new WeakMap<Callable, AnyRoutine>();
  private readonly allocators = new Map<string, () => Instance>();

  constructor(
    readonly program: Program,
    readonly host: Host,
    readonly statics: Statics,
    readonly isDetached = false,
  ) {}

  static detached(program: Program): Linker {
    const host: Host = {
      now: () => outsideRun('the clock'),
      elapsedTicks: () => outsideRun('the clock'),
      write: () => outsideRun('the console'),
      nextSeed: () => Math.floor(Math.random() * 2 ** 31),
    };
    const lacking = new Proxy(host, { get: (known, name: keyof Host) => known[name] ?? outsideRun('files or timers') });
    return new Linker(program, lacking, new Map(), true);
  }

  /** For a static field that a run may change. */
  requireRun(name: string): void {
    if (this.isDetached) outsideRun(`the static field ${name}`);
  }

  /** The function for `code`, as a member of `owner` and with its own type arguments. */
  link(code: Code, owner: Type, typeArguments: readonly Type[] = []): AnyRoutine {
    const key = [owner, ...typeArguments].map(typeKey).join();
    const known = this.routines.get(code) ?? new Map<string, AnyRoutine>();
    this.routines.set(code, known);
    if (known.has(key)) return known.get(key)!;
    // Code that calls itself, perhaps with ever larger type arguments, is linked again only when that call is made.
    if (this.underWay.has(code)) {
      const later = once(() => this.link(code, owner, typeArguments));
      return (...args) => later()(...args);
    }
    this.underWay.add(code);
    try {
      const made = orFault(() => code.link(this, [...owner.args, ...typeArguments]), code.line);
      known.set(key, made instanceof ScriptFault ? failing(made, code) : made);
    } finally {
      this.underWay.delete(code);
    }
    return known.get(key)!;
  }

  /** The function for a member in which no type parameter is left, but for its own. */
  routine(callable: Callable, typeArguments: readonly Type[] = []): AnyRoutine {
    const site: ScriptSite = {
      owner: callable.owner,
      typeArguments,
      host: this.host,
      linker: this,
      place: { file: '', line: 0 },
    };
    if (typeArguments.length > 0) return callable.link(site) as AnyRoutine;
    if (!this.linked.has(callable)) this.linked.set(callable, callable.link(site) as AnyRoutine);
    return this.linked.get(callable)!;
  }

  /** Makes objects whose fields have their defaults. */
  allocator(type: Type): () => Instance {
    const key = typeKey(type);
    if (!this.allocators.has(key)) this.allocators.set(key, allocatorOf(this, type));
    return this.allocators.get(key)!;
  }

  constructorOf({ code }: ScriptMethod, owner: Type): AnyRoutine {
    const [allocate, initialize] = [this.allocator(owner), this.link(code!, owner)];
    return (...args) => {
      const self = allocate();
      initialize(self, ...args);
      return self;
    };
  }

  /** Calls whichever method stands for `slot` in the class of its first argument. */
  dispatcher(slot: ScriptMethod | Callable, owner: Type, typeArguments: readonly Type[] = []): AnyRoutine {
    const callable = 'signature' in slot ? callableOf(slot, owner) : slot;
    const byClass = new Map<Type, AnyRoutine>();
    return (self, ...args) => {
      const type = runtimeTypeOf(owner, self);
      let routine = byClass.get(type);
      if (routine === undefined) {
        const found =
          implementationOf(this.program, type, callable) ?? cannotRun(`calling ${callable.name} on ${type.name}`);
        byClass.set(type, (routine = this.routine(found, typeArguments)));
      }
      return routine(self, ...args);
    };
  }
}

function failing({ message, file, line }: ScriptFault, code: Code): AnyRoutine {
  return () => {
    throw located(new ShohinError('script-unsupported', message), { file: file ?? code.where.file.path, line });
  };
}

/** The linker that made the first of these values that a script has made. */
export function linkerOf(program: Program, values: readonly unknown[]): Linker {
  const made = values.find((value) => (value as Instance | null)?.[LINKER] !== undefined);
  return ((made as Instance | undefined)?.[LINKER] as Linker | undefined) ?? program.detached();
}
