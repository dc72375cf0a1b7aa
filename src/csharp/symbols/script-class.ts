import { traitsOf, typeKey } from '../../dotnet/framework/index.js';
import { sameType, Types, type Type } from '../../dotnet/index.js';
import { once } from '../../dotnet/model/type.js';
import { faultOf, inFile, orFault, refuse, ScriptFault, unsupported } from '../fault.js';
import type { Attribute, NamespaceSyntax, TypeDeclaration } from '../syntax/tree.js';
import { declareMembers, type Members } from './declare-members.js';
import type { Program, ScriptFile } from './program.js';
import { scriptTypeOf } from './script-type.js';
import { declareTypeParameters, resolveType, type Where } from './type-names.js';

export interface ClassPart {
  readonly declaration: TypeDeclaration;
  readonly where: Where;
}

export interface Bases {
  /** Undefined for Object. For an enum, the type of its numbers. */
  base?: Type;
  readonly interfaces: Type[];
  /** Why the class cannot be used at all. */
  fault?: ScriptFault;
}

/** A class, struct, interface, enum or delegate that the scripts declare, with all its parts. */
export class ScriptClass {
  readonly name: string;
  readonly kind: TypeDeclaration['kind'];
  readonly parts: ClassPart[] = [];
  /** Those of the classes around it, then its own. */
  readonly typeParameters: readonly Type[];
  readonly members: () => Members = once(() => declareMembers(this));
  /** For each object of a schema's class, the fields that these parts add to it. */
  readonly addedFields = new WeakMap<object, Record<string | symbol, unknown>>();
  private readonly constructed = new Map<string, Type>();
  private knownBases: Bases | undefined;

  constructor(
    readonly program: Program,
    readonly fullName: string,
    { name, kind, typeParameters }: TypeDeclaration,
    readonly outer: ScriptClass | undefined,
  ) {
    [this.name, this.kind] = [name, kind];
    const own = declareTypeParameters(typeParameters, fullName, () => this.parts[0].where);
    this.typeParameters = [...(outer?.typeParameters ?? []), ...own];
  }

  addPart(declaration: TypeDeclaration, file: ScriptFile, namespace: NamespaceSyntax): void {
    this.parts.push({ declaration, where: { program: this.program, file, namespace, owner: this } });
  }

  /** The class of a schema that these parts add to. */
  get extended(): Type | undefined {
    const type = this.has('partial') && !this.outer ? this.program.options.foreign(this.fullName, []) : undefined;
    return type?.traits.unscriptedMembers && type;
  }

  /** The type as its own code sees it. */
  get type(): Type {
    return this.of(this.typeParameters);
  }

  get attributes(): Attribute[] {
    return this.parts.flatMap(({ declaration }) => declaration.attributes);
  }

  has(modifier: string): boolean {
    return this.parts.some(({ declaration }) => declaration.modifiers.has(modifier));
  }

  of(args: readonly Type[]): Type {
    const key = args.map(typeKey).join();
    if (!this.constructed.has(key)) this.constructed.set(key, this.extended ?? scriptTypeOf(this, args));
    return this.constructed.get(key)!;
  }

  /** A type in its declaration, as it is for `self`, which is this class with some type arguments. */
  within(self: Type, type: Type): Type {
    return this.program.framework.substitute(type, this.typeParameters, self.args);
  }

  /** While they are being read it has none, so that a class that derives from itself comes to an end. */
  get bases(): Bases {
    if (this.knownBases !== undefined) return this.knownBases;
    this.knownBases = { interfaces: [] };
    const bases: Bases = { interfaces: [] };
    for (const part of this.parts) {
      const fault = faultOf(() =>
        inFile(part.where.file.path, part.declaration.line, () => this.readBases(part, bases)),
      );
      bases.fault ??= fault;
    }
    return (this.knownBases = bases);
  }

  /** Throws if nothing can be said of its members. */
  check(): void {
    if (this.bases.fault !== undefined) throw this.bases.fault;
  }

  private readBases({ declaration, where }: ClassPart, bases: Bases): void {
    const { program } = this;
    if (this.parts.length > 1 && !declaration.modifiers.has('partial'))
      refuse(declaration, `${this.name} is declared twice`);
    if (
      declaration.modifiers.has('partial') &&
      !this.extended &&
      program.options.isGenerated(where.namespace.name, this.name)
    )
      refuse(declaration, `the rest of ${this.name} is generated, and no schema that gives it was found`);
    const around = { ...where, owner: this.outer, typeParameters: this.typeParameters };
    const read = declaration.bases.map((syntax) => orFault(() => resolveType(around, syntax)));
    for (const type of read) {
      if (type instanceof ScriptFault || type === Types.Object) continue;
      if (this.isReachedFrom(type)) refuse(declaration, `${this.name} derives from itself`);
      const own = program.classOf(type);
      const isOurs = own !== undefined && own.extended === undefined;
      const isInterface = traitsOf(type).role === 'interface' || type.kind === 'enumerable';
      if (this.extended?.base !== undefined && sameType(type, this.extended.base)) continue;
      if (this.kind !== 'enum' && !isOurs && !program.framework.classOf(type)?.isOpenToScripts)
        unsupported(declaration, `${/^I[A-Z]/.test(type.name) ? 'implementing' : 'deriving from'} ${type.name}`);
      if (isInterface) bases.interfaces.push(type);
      else bases.base = type;
      own?.check();
    }
    const fault = read.find((each) => each instanceof ScriptFault);
    if (fault !== undefined) throw fault;
  }

  private isReachedFrom(type: Type): boolean {
    const other = this.program.classOf(type);
    if (other === undefined || other === this) return other === this;
    const { base, interfaces } = other.bases;
    return [...(base ? [base] : []), ...interfaces].some((each) => this.isReachedFrom(each));
  }
}
