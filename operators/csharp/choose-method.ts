// Bonsai chooses among an operator's methods by rules of its own, which are looser than C#'s.
import { Inference } from '../../src/csharp/binding/inference.js';
import { specificityOf } from '../../src/csharp/binding/overloads.js';
import type { Signature } from '../../src/csharp/symbols/members.js';
import type { Program } from '../../src/csharp/symbols/program.js';
import { isParameter } from '../../src/dotnet/framework/index.js';
import {
  bestOf,
  compareConversions,
  explicitConverter,
  isAssignable,
  mentionsDynamic,
  observedTypeOf,
  Types,
} from '../../src/dotnet/index.js';
import type { Type } from '../../src/dotnet/index.js';

export interface Overload extends Signature {
  readonly typeParameters: readonly Type[];
  /** How many classes up from the operator's own it is declared. */
  readonly depth: number;
}

export interface Choice<Method extends Overload> {
  readonly method: Method;
  readonly typeArguments: readonly Type[];
  /** The type of each input's elements, as declared and with the type arguments filled in. */
  readonly declared: readonly Type[];
  readonly accepts: readonly Type[];
  readonly output: Type;
  /** How many inputs come before those that are gathered into an array. */
  readonly gathersFrom: number | undefined;
}

const elementOf = (sequence: Type): Type | undefined =>
  sequence.kind === 'dynamic' ? sequence : observedTypeOf(sequence);

export const isVariadic = ({ parameters }: Overload): boolean => parameters.at(-1)?.isParams === true;

const isPrimitive = ({ kind }: Type): boolean => ['integer', 'float', 'char', 'boolean'].includes(kind);

/** Between primitives it casts, even with loss. It does not unbox, nor make a value nullable. */
function converts(from: Type, to: Type): boolean {
  const isPlain =
    mentionsDynamic(from) ||
    mentionsDynamic(to) ||
    (isPrimitive(from) && isPrimitive(to)) ||
    to.kind === 'object' ||
    isAssignable(from, to);
  const isDeclared =
    [from, to].some(({ kind }) => kind === 'class' || kind === 'decimal' || kind === 'dateTimeOffset') &&
    from.kind !== 'object';
  return (isPlain || (isDeclared && !isAssignable(to, from))) && explicitConverter(from, to) !== undefined;
}

function fit<Method extends Overload>(
  program: Program,
  method: Method,
  inputs: readonly Type[],
): Choice<Method> | undefined {
  const { parameters, typeParameters } = method;
  const gathersFrom = isVariadic(method) ? parameters.length - 1 : undefined;
  if (gathersFrom === undefined ? inputs.length !== parameters.length : inputs.length < gathersFrom) return undefined;
  const declared = inputs.map((_, index) =>
    elementOf(index >= (gathersFrom ?? Infinity) ? parameters.at(-1)!.type.args[0] : parameters[index].type)!,
  );
  if (declared.includes(undefined!)) return undefined;
  const inference = new Inference(program, typeParameters);
  const addAll = (given: Type, wanted: Type): void =>
    given === Types.Dynamic && !isParameter(wanted)
      ? wanted.args.forEach((arg) => addAll(given, arg))
      : inference.add(given, wanted);
  inputs.forEach((input, index) => addAll(input, declared[index]));
  inference.fix();
  const typeArguments =
    inference.result ??
    (inputs.some(mentionsDynamic)
      ? typeParameters.map((each) => (isParameter(inference.known(each)) ? Types.Dynamic : inference.known(each)))
      : undefined);
  if (
    typeArguments === undefined ||
    typeParameters.some(
      (each, index) => each.valueType && !typeArguments[index].valueType && !mentionsDynamic(typeArguments[index]),
    )
  )
    return undefined;
  const close = (type: Type): Type => program.framework.substitute(type, typeParameters, typeArguments);
  const [accepts, output] = [declared.map(close), elementOf(close(method.returns))];
  return output && inputs.every((input, index) => converts(input, accepts[index]))
    ? { method, typeArguments, declared, accepts, output, gathersFrom }
    : undefined;
}

/** The methods that fit the inputs, and the one that is better than all the others, if there is one. */
export function chooseMethod<Method extends Overload>(
  program: Program,
  methods: readonly Method[],
  inputs: readonly Type[],
): { fitting: Choice<Method>[]; best?: Choice<Method> } {
  const all = methods.flatMap((method) => fit(program, method, inputs) ?? []);
  const fitting = all.filter(({ method }) => all.every((other) => other.method.depth >= method.depth));
  const compare = (a: Choice<Method>, b: Choice<Method>): number[] => {
    const byType = inputs.map((input, index) => compareConversions(a.accepts[index], b.accepts[index], input));
    if (byType.some((order) => order !== 0)) return byType;
    const byForm =
      Number(a.typeArguments.length > 0) - Number(b.typeArguments.length > 0) ||
      Number(isVariadic(a.method)) - Number(isVariadic(b.method));
    return byForm !== 0
      ? [byForm]
      : inputs.map((_, index) => specificityOf(b.declared[index]) - specificityOf(a.declared[index]));
  };
  return { fitting, best: bestOf(fitting, compare) };
}
