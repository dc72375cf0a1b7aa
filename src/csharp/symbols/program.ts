import { Framework, Memo, type ForeignTypes, type FrameworkClass } from '../../dotnet/framework/index.js';
import type { Converter, Type } from '../../dotnet/index.js';
import { once } from '../../dotnet/model/type.js';
import { Linker } from '../running/linker.js';
import type { FileSyntax, NamespaceSyntax, TypeDeclaration } from '../syntax/tree.js';
import { ScriptClass } from './script-class.js';

export interface ScriptFile {
  /** As messages show it. */
  readonly path: string;
  readonly syntax: FileSyntax;
}

export interface ProgramOptions {
  readonly classes: readonly FrameworkClass[];
  readonly foreign: ForeignTypes;
  /** Rx's Select, which lies in a layer above this one. */
  readonly mapSequence: (source: unknown, project: Converter) => unknown;
  /** Whether a generator wrote a part of the class, which is never read. */
  readonly isGenerated: (namespace: string, name: string) => boolean;
  /** False where no script may run, so that an object that is given as plain data gets no constructor. */
  readonly runsCode: boolean;
}

export const qualified = (namespace: string, name: string): string =>
  namespace === '' ? name : `${namespace}.${name}`;

/** A project's scripts, which see each other as the files of one assembly do. Nothing is bound until it is needed. */
export class Program {
  readonly framework: Framework;
  readonly classes: ScriptClass[] = [];
  readonly memo = new Memo();
  /** Those that may declare extension methods. */
  readonly staticClasses = once(() => this.classes.filter((each) => each.has('static') && !each.outer));
  /** For code that the engine calls with no run at hand, as when an expression reads a member of a schema's object. */
  readonly detached = once(() => Linker.detached(this));
  private readonly byName = new Map<string, ScriptClass>();

  constructor(
    readonly files: readonly ScriptFile[],
    readonly options: ProgramOptions,
  ) {
    this.framework = new Framework(options.classes, options.foreign);
    for (const file of files) {
      for (const { declaration, namespace } of file.syntax.types) this.declare(declaration, file, namespace);
    }
  }

  /** `arity` counts the type parameters of the classes around it too. */
  classNamed(fullName: string, arity = 0): ScriptClass | undefined {
    return this.byName.get(`${fullName}\`${arity}`);
  }

  /** What the scripts declare of a type: all of it, or their part of a schema's class. */
  classOf({ definition, args }: Type): ScriptClass | undefined {
    return this.classNamed(definition, args.length);
  }

  type(fullName: string, args: readonly Type[] = []): Type | undefined {
    return this.classNamed(fullName, args.length)?.of(args) ?? this.framework.type(fullName, args);
  }

  private declare(
    declaration: TypeDeclaration,
    file: ScriptFile,
    namespace: NamespaceSyntax,
    outer?: ScriptClass,
  ): void {
    const fullName = outer ? `${outer.fullName}+${declaration.name}` : qualified(namespace.name, declaration.name);
    const arity = declaration.typeParameters.length + (outer?.typeParameters.length ?? 0);
    let declared = this.classNamed(fullName, arity);
    if (declared === undefined) {
      declared = new ScriptClass(this, fullName, declaration, outer);
      this.byName.set(`${fullName}\`${arity}`, declared);
      this.classes.push(declared);
    }
    declared.addPart(declaration, file, namespace);
    for (const member of declaration.members) if ('members' in member) this.declare(member, file, namespace, declared);
  }
}
