import { CONSTRUCTOR, INDEXER, type Parameter } from '../../dotnet/framework/index.js';
import { lineageOf, Types } from '../../dotnet/index.js';
import { Code } from '../binding/code.js';
import { constantOf, enumConstant } from '../binding/constants.js';
import { accessorBody, initializerBody, methodBody } from '../binding/routines.js';
import { inFile, whenNeeded } from '../fault.js';
import type { AccessorSyntax, Expression } from '../syntax/tree.js';
import type { Declared, FieldSyntax, MethodSyntax, ParameterSyntax, PropertySyntax } from '../syntax/tree.js';
import { systemType } from '../syntax/types.js';
import type { ScriptMethod, ScriptVariable, Signature } from './members.js';
import type { ScriptClass } from './script-class.js';
import { declareTypeParameters, resolveType, type Where } from './type-names.js';

export interface Members {
  /** With the accessors. */
  readonly methods: readonly ScriptMethod[];
  readonly variables: readonly ScriptVariable[];
}

const isOverridable = ({ modifiers }: Declared): boolean =>
  ['virtual', 'abstract', 'override'].some((each) => modifiers.has(each));

export function signatureOf(where: Where, { parameters, returns }: MethodSyntax): Signature {
  const parameterOf = ({ name, mode, isParams, default: value, line, ...rest }: ParameterSyntax): Parameter => {
    const type = resolveType(where, rest.type);
    return {
      name,
      type,
      mode,
      isParams,
      fallback: value && whenNeeded(where.file.path, line, () => constantOf(where, value, type)),
    };
  };
  return { parameters: parameters.map(parameterOf), returns: resolveType(where, returns) };
}

function declareMethod(around: Where, syntax: MethodSyntax, stored?: () => ScriptVariable): ScriptMethod {
  const { name, line, modifiers, implemented, body } = syntax;
  const owner = around.owner!;
  const typeParameters = declareTypeParameters(syntax.typeParameters, `${owner.fullName}.${name}:${line}`, () => where);
  const where: Where = { ...around, typeParameters };
  const hasCode = body !== undefined || stored !== undefined;
  const method: ScriptMethod = {
    name,
    owner,
    where,
    syntax,
    declared: syntax,
    implemented,
    typeParameters,
    isStatic: modifiers.has('static'),
    isVirtual: owner.kind === 'interface' || isOverridable(syntax),
    signature: whenNeeded(where.file.path, line, () => signatureOf(where, syntax)),
    code: hasCode
      ? new Code(where, line, (unit) => (stored ? accessorBody(unit, method, stored()) : methodBody(unit, method)))
      : undefined,
  };
  return method;
}

/** A private field may have the name of one of a base class. */
function keyFor(owner: ScriptClass, name: string): string {
  const inherited = lineageOf(owner.type).slice(1);
  const isTaken = inherited.some((base) =>
    base === Types.Exception
      ? /^(message|name|code|hint|file|line|column|cause|stack)$/.test(name)
      : owner.program
          .classOf(base)
          ?.parts.some(({ declaration }) => declaration.members.some((member) => member.name === name)),
  );
  return isTaken ? `${owner.name}.${name}` : name;
}

/** An event that is declared like a field has accessors too, for when it is an interface's. */
function eventAccessors({ name, line }: FieldSyntax, isAbstract: boolean): PropertySyntax['accessors'] {
  const [target, value] = [name, 'value'].map((each): Expression => ({ kind: 'name', name: each, args: [], line }));
  const changing = (operator: string): AccessorSyntax => ({
    modifiers: new Set(),
    line,
    body: isAbstract ? undefined : { kind: 'assign', operator, target, value, line },
  });
  return { add: changing('+'), remove: changing('-') };
}

function declareVariable(where: Where, syntax: FieldSyntax | PropertySyntax, before?: ScriptVariable): ScriptVariable {
  const { name, line, modifiers, value } = syntax;
  const [owner, file] = [where.owner!, where.file.path];
  const isField = syntax.kind === 'field';
  const isConstant = modifiers.has('const');
  const isAbstract = owner.kind === 'interface' || modifiers.has('abstract');
  const written = !isField ? syntax.accessors : modifiers.has('event') ? eventAccessors(syntax, isAbstract) : {};
  const isStored =
    !isConstant &&
    !isAbstract &&
    name !== INDEXER &&
    (isField || Object.values(written).every(({ body }) => body === undefined));
  const type = whenNeeded(file, line, () => (owner.kind === 'enum' ? owner.type : resolveType(where, syntax.type)));
  const accessors = Object.entries(written).map(([role, accessor]) => {
    const given: ParameterSyntax = { name: 'value', type: syntax.type, isParams: false, isThis: false, line };
    const { parameters = [], implemented } = syntax as Partial<PropertySyntax>;
    const isHidden = ['private', 'protected', 'internal'].some((each) => accessor.modifiers.has(each));
    const method: MethodSyntax = {
      ...{ kind: 'method', name: `${role}_${name}`, attributes: [], typeParameters: [], implemented },
      modifiers: new Set([...modifiers].filter((each) => !isHidden || each !== 'public')),
      parameters: role === 'get' ? parameters : [...parameters, given],
      returns: role === 'get' ? syntax.type : systemType('Void', line),
      body: accessor.body,
      line: accessor.line,
    };
    return [role, declareMethod(where, method, isStored && !isField ? () => variable : undefined)];
  });
  const constant = (): unknown =>
    owner.kind === 'enum' ? enumConstant(where, syntax, before) : constantOf(where, value!, type());
  const variable: ScriptVariable = {
    name,
    owner,
    where,
    declared: syntax,
    typeSyntax: syntax.type,
    type,
    isField,
    isStatic: modifiers.has('static') || isConstant,
    implemented: isField ? undefined : syntax.implemented,
    key: isStored ? keyFor(owner, name) : undefined,
    initializer: isStored && value ? new Code(where, line, (unit) => initializerBody(unit, value, type())) : undefined,
    constant: isConstant ? whenNeeded(file, line, constant) : undefined,
    accessors: Object.fromEntries(accessors),
  };
  return variable;
}

/** A class with no constructor has one that takes nothing, and so has every struct. */
function implicitConstructor(owner: ScriptClass): ScriptMethod {
  const { declaration, where } = owner.parts[0];
  const { line } = declaration;
  return declareMethod(where, {
    kind: 'method',
    name: CONSTRUCTOR,
    attributes: [],
    modifiers: new Set(['public']),
    typeParameters: [],
    line,
    parameters: [],
    returns: systemType('Void', line),
    body: { kind: 'block', statements: [], line },
  });
}

export function declareMembers(owner: ScriptClass): Members {
  const [methods, variables]: [ScriptMethod[], ScriptVariable[]] = [[], []];
  for (const { declaration, where } of owner.parts) {
    for (const member of declaration.members) {
      inFile(where.file.path, member.line, () => {
        if (member.kind === 'field' || member.kind === 'property')
          variables.push(declareVariable(where, member, variables.at(-1)));
        else if (member.kind === 'method') methods.push(declareMethod(where, member));
      });
    }
  }
  const isBare = (method: ScriptMethod): boolean =>
    method.declared.modifiers.has('partial') && method.code === undefined;
  const own = methods.filter(
    (method) => !isBare(method) || !methods.some((other) => other.name === method.name && other.code),
  );
  const hasConstructor = own.some(({ name }) => name === CONSTRUCTOR);
  if (owner.kind === 'struct' || (owner.kind === 'class' && (!hasConstructor || owner.extended)))
    own.push(implicitConstructor(owner));
  return { methods: [...own, ...variables.flatMap(({ accessors }) => Object.values(accessors))], variables };
}
