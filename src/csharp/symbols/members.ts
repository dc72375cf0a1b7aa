import type { Callable, Parameter, Site, Variable } from '../../dotnet/framework/index.js';
import { CONSTRUCTOR } from '../../dotnet/framework/index.js';
import type { Type } from '../../dotnet/index.js';
import type { Code } from '../binding/code.js';
import type { Linker } from '../running/linker.js';
import type { Declared, MethodSyntax, TypeSyntax } from '../syntax/tree.js';
import type { ScriptClass } from './script-class.js';
import type { Where } from './type-names.js';

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly returns: Type;
}

interface ScriptMember {
  readonly name: string;
  readonly owner: ScriptClass;
  readonly where: Where;
  readonly declared: Declared;
  readonly isStatic: boolean;
  /** The interface whose member it is, if it names one. It is then found only through that. */
  readonly implemented: TypeSyntax | undefined;
}

/** Also a constructor, an operator, or an accessor, which is named as in `get_Count`. */
export interface ScriptMethod extends ScriptMember {
  readonly syntax: MethodSyntax;
  readonly typeParameters: readonly Type[];
  /** It throws the fault of a type that we lack. */
  readonly signature: () => Signature;
  /** Undefined if it is abstract. */
  readonly code: Code | undefined;
  /** Whether a call of it depends on the object's class. */
  readonly isVirtual: boolean;
}

/** A field, a constant, a property, an indexer or an event. */
export interface ScriptVariable extends ScriptMember {
  readonly typeSyntax: TypeSyntax;
  readonly type: () => Type;
  /** Under which it is stored, if it is a field or an automatic property. */
  readonly key?: string;
  readonly isField: boolean;
  readonly initializer?: Code;
  readonly constant?: () => unknown;
  readonly accessors: Readonly<Partial<Record<'get' | 'set' | 'add' | 'remove', ScriptMethod>>>;
}

export interface ScriptSite extends Site {
  readonly linker: Linker;
}

export interface ScriptCallable extends Callable {
  readonly script: ScriptMethod;
  /** Whether it is called as `base.Name()` is. */
  readonly isDirect: boolean;
}

export const isScripted = (callable: Callable): callable is ScriptCallable => 'script' in callable;

/** The method as a member of `owner`, which is its class with some type arguments. */
export function callableOf(script: ScriptMethod, owner: Type, isDirect = false): ScriptCallable {
  const { name, typeParameters, syntax } = script;
  const { parameters, returns } = script.signature();
  const isConstructor = name === CONSTRUCTOR;
  return {
    name,
    owner,
    typeParameters,
    script,
    isDirect,
    isStatic: script.isStatic || isConstructor,
    parameters: parameters.map((parameter) => ({ ...parameter, type: script.owner.within(owner, parameter.type) })),
    returns: isConstructor ? owner : script.owner.within(owner, returns),
    isExtension: syntax.parameters[0]?.isThis,
    mutates: script.owner.kind === 'struct' || script.owner.kind === 'interface',
    link(site) {
      const { linker, owner, typeArguments } = site as ScriptSite;
      if (isConstructor && !isDirect) return linker.constructorOf(script, owner);
      return script.isVirtual && !isDirect
        ? linker.dispatcher(script, owner, typeArguments)
        : linker.link(script.code!, owner, typeArguments);
    },
  };
}

export interface FoundVariable extends Variable {
  readonly script?: ScriptVariable;
}

export function variableOf(script: ScriptVariable, owner: Type, isDirect = false): FoundVariable {
  const { name, isStatic, isField, accessors } = script;
  const [get, set] = [accessors.get, accessors.set].map(
    (accessor) => accessor && callableOf(accessor, owner, isDirect),
  );
  const constant = script.constant && { value: script.constant() };
  return {
    name,
    owner,
    isStatic,
    isField,
    get,
    set,
    constant,
    script,
    type: script.owner.within(owner, script.type()),
  };
}
