import { isParameter, type Callable, type Reference } from '../../dotnet/framework/index.js';
import { adapterTo } from '../../dotnet/framework/objects.js';
import { defaultOf, identity, sameType, Types, type Converter, type Type } from '../../dotnet/index.js';
import { refuse, unsupported } from '../fault.js';
import { targetsOf } from '../symbols/faults.js';
import { invokeOf } from '../symbols/lookup.js';
import { isScripted, type ScriptSite } from '../symbols/members.js';
import type { Argument, ExpressionOf, Located } from '../syntax/tree.js';
import {
  checkSize,
  constantTerm,
  dereferenced,
  localNamed,
  sequence,
  temporary,
  type Context,
  type Term,
} from './context.js';
import { bindExpression } from './expressions.js';
import { chooseFromGroup } from './lambdas.js';
import { bindCallee, nameOf } from './names.js';
import { describeArguments, resolveOverload, type BoundArgument, type Match } from './overloads.js';

/** The entry that holds a member's function. */
export function routineEntry(
  { unit, where }: Context,
  callable: Callable,
  typeArguments: readonly Type[],
  { line }: Located,
): string {
  return unit.entry({
    needs: isScripted(callable)
      ? callable.isDirect && callable.script.code
        ? [callable.script.code]
        : targetsOf(callable.script)
      : [],
    make({ linker, close }) {
      const place = { file: where.file.path, line };
      const site: ScriptSite = {
        owner: close(callable.owner),
        typeArguments: typeArguments.map(close),
        host: linker.host,
        linker,
        place,
      };
      return callable.link(site);
    },
  });
}

export function callStatic(context: Context, callable: Callable, args: readonly Term[], at: Located): Term {
  return {
    type: callable.returns,
    code: `${routineEntry(context, callable, [], at)}(${args.map(({ code }) => code).join()})`,
  };
}

/** Structs are never changed where others may hold them: a change goes to a copy, which then takes the old one's place. */
export function copierOf(type: Type): Converter {
  return !type.valueType
    ? identity
    : (type.traits.copy ??
        ((value) => (Object.getPrototypeOf(value) === Object.prototype ? { ...(value as object) } : value)));
}

export const mayBeStruct = (type: Type): boolean => (type.valueType && type.kind === 'class') || isParameter(type);

/** The code of the object that a member of `owner` is used on. */
export function receiverCode(context: Context, receiver: Term, owner: Type): string {
  const code = dereferenced(context, receiver);
  if (!isParameter(receiver.type) || sameType(owner, receiver.type)) return code;
  return `${context.unit.typed([receiver.type, owner], (from, to) => adapterTo(from, to) ?? identity)}(${code})`;
}

/** Calls a routine on a receiver. `args` are codes. */
export function callOn(
  context: Context,
  receiver: Term,
  callable: Callable,
  routine: string,
  args: readonly string[],
): string {
  if (!callable.mutates || !mayBeStruct(receiver.type) || receiver.unshared)
    return `${routine}(${[receiverCode(context, receiver, callable.owner), ...args].join()})`;
  const copy = context.unit.typed([receiver.type], copierOf);
  if (!receiver.isVariable)
    return `${routine}(${[`${copy}(${receiverCode(context, receiver, callable.owner)})`, ...args].join()})`;
  const { setup, read, write } = receiver.place!();
  const [self, ...held] = [undefined, ...args].map(() => temporary(context));
  const steps = [
    ...setup,
    ...args.map((arg, index) => `${held[index]}=${arg}`),
    `${self}=${copy}(${read})`,
    write(self),
  ];
  return sequence(...steps, `${routine}(${[self, ...held].join()})`);
}

const reference = (get: Reference['get'], set: Reference['set']): Reference => ({ get, set });

function referenceTo(context: Context, term: Term, at: Located): string {
  const { setup, read, write } = (term.place ?? refuse(at, 'only a variable can be passed by ref or out'))();
  const value = context.unit.name();
  return sequence(...setup, `${context.unit.constant(reference)}(()=>${read},(${value})=>{${write(value)}})`);
}

/** The code for each parameter. Arguments are worked out in the order in which they are written. */
export function argumentCodes(
  context: Context,
  { slots, parameters, isExpanded }: Match,
  args: readonly BoundArgument[],
  at: Located,
): string[] {
  let codes = slots.map(({ conversion }, index) =>
    args[index].mode ? referenceTo(context, conversion(), at) : conversion().code,
  );
  const early: string[] = [];
  if (slots.some(({ position }, index) => index > 0 && position < slots[index - 1].position)) {
    codes = codes.map((code) => {
      const held = temporary(context);
      early.push(`${held}=${code}`);
      return held;
    });
  }
  const all = parameters.map(({ type, fallback }, position) => {
    const given = codes.filter((_, index) => slots[index].position === position);
    if (isExpanded && position === parameters.length - 1) return `[${given.join()}]`;
    if (given.length > 0) return given[0];
    const value = fallback!();
    return context.unit.typed([type], (closed) => value ?? defaultOf(closed));
  });
  return early.length === 0 ? all : all.with(0, sequence(...early, all[0]));
}

export function callMatch(
  context: Context,
  match: Match,
  receiver: Term | undefined,
  args: readonly BoundArgument[],
  at: Located,
): Term {
  const { callable, typeArguments, returns: type } = match;
  checkSize(type, at);
  const codes = argumentCodes(context, match, args, at);
  // A partial method with no body is left out, with its arguments.
  if (isScripted(callable) && !callable.script.code && callable.script.declared.modifiers.has('partial'))
    return { type, code: 'void 0' };
  const routine = routineEntry(context, callable, typeArguments, at);
  return {
    type,
    code: callable.isStatic ? `${routine}(${codes.join()})` : callOn(context, receiver!, callable, routine, codes),
  };
}

export function bindArguments(context: Context, args: readonly Argument[]): BoundArgument[] {
  return args.map(({ name, mode, value }) => ({ name, mode, term: bindExpression(context, value) }));
}

/** Calls the one of `candidates` that fits, or refuses. `what` names them. */
export function callBest(
  context: Context,
  candidates: readonly Callable[],
  receiver: Term | undefined,
  args: readonly BoundArgument[],
  what: string,
  at: Located,
): Term {
  const match =
    resolveOverload(context, candidates, args, at) ?? unsupported(at, `${what}(${describeArguments(args)})`);
  return callMatch(context, match, receiver, args, at);
}

export function invokeDelegate(context: Context, delegate: Term, args: readonly BoundArgument[], at: Located): Term {
  const invoke =
    invokeOf(context.program, delegate.type) ?? refuse(at, `a value of ${delegate.type.name} cannot be called`);
  const match =
    resolveOverload(context, [invoke], args, at) ??
    refuse(at, `${delegate.type.name} does not take (${describeArguments(args)})`);
  return {
    type: match.returns,
    code: `(0,${dereferenced(context, delegate)})(${argumentCodes(context, match, args, at).join()})`,
  };
}

export function bindCall(context: Context, call: ExpressionOf<'call'>): Term {
  const { target } = call;
  if (
    target.kind === 'name' &&
    target.name === 'nameof' &&
    call.args.length === 1 &&
    !localNamed(context.scope, 'nameof')
  )
    return constantTerm(context, Types.String, nameOf(call.args[0].value));
  const callee = bindCallee(context, target);
  const args = bindArguments(context, call.args);
  const { group } = callee;
  if (group === undefined) return invokeDelegate(context, callee, args, call);
  if (group.name === 'Invoke' && group.receiver && invokeOf(context.program, group.owner))
    return invokeDelegate(context, group.receiver, args, call);
  const chosen =
    chooseFromGroup(context, group, args) ??
    unsupported(call, `${group.owner.name}.${group.name}(${describeArguments(args)})`);
  return callMatch(context, chosen.match, group.receiver, chosen.args, call);
}
