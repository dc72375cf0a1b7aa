import { defineOperator } from '../../src/compiler/index.js';
import type { OperatorDefinition, OperatorKind } from '../../src/compiler/index.js';
import { describeFault } from '../../src/csharp/symbols/faults.js';
import { constructorsFor, levelsOf } from '../../src/csharp/symbols/lookup.js';
import type { ScriptClass } from '../../src/csharp/symbols/script-class.js';
import { lineageOf, mentionsDynamic, MissingMember, Types, type Type } from '../../src/dotnet/index.js';
import { never } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { argumentOf, lastNameIn, textOf } from './attributes.js';
import { chooseMethod, isVariadic } from './choose-method.js';
import { BONSAI_BASES } from './library/bonsai.js';
import { ScriptProperties } from './properties.js';
import { implement } from './implementation.js';
import { methodsNamed, type Method } from './methods.js';
import { faultOfOperator, mayUseFiles } from './reach.js';

const KINDS: Readonly<Partial<Record<string, OperatorKind>>> = {
  Source: 'source',
  Transform: 'transform',
  Sink: 'sink',
  Combinator: 'combinator',
};

function noMethodFits(
  declared: ScriptClass,
  name: string,
  methods: readonly Method[],
  inputs: readonly Type[],
  isTie: boolean,
): ShohinError {
  const listed = (types: readonly Type[]): string => `(${types.map((type) => type.name).join(', ')})`;
  // Only the real node's type would tell the methods apart.
  if (isTie && inputs.some(mentionsDynamic)) return new MissingMember(declared.type, name + listed(inputs));
  const known = methods.map(({ parameters }) => listed(parameters.map(({ type }) => type.args[0] ?? type)));
  const message = `${isTie ? 'more than one' : 'no'} ${name} of ${declared.name} takes ${listed(inputs)}`;
  return new ShohinError('type-mismatch', message, {
    hint: `${methods[0].script.where.file.path} has it for ${known.join(' and ')}`,
  });
}

/** The operator that a class is, or why it is none. */
export function scriptOperator(declared: ScriptClass): OperatorDefinition | string {
  const { program, name } = declared;
  const { where, declaration } = declared.parts[0];
  const place = `${where.file.path}:${declaration.line}`;
  const attributes = levelsOf(program, declared.type).flatMap((level) => level.declared.attributes);
  const base = lineageOf(declared.type)
    .map(({ definition }) => BONSAI_BASES.get(definition))
    .find(Boolean);
  if (declared.kind !== 'class' || (base === undefined && !attributes.some((each) => each.name === 'Combinator')))
    return `${place}: ${name} has no [Combinator] attribute`;
  if (declared.typeParameters.length > 0) return `${place}: a generic class as an operator is not supported`;

  const methodName =
    textOf(where, argumentOf(attributes, 'Combinator', 'MethodName')) ?? (base === 'source' ? 'Generate' : 'Process');
  const methods = methodsNamed(declared, methodName);
  const fault = faultOfOperator(declared);
  if (methods.length === 0)
    return fault ? describeFault(fault) : `${place}: ${name} has no public method ${methodName}`;
  const canBeMade = (): boolean =>
    !declared.has('abstract') &&
    constructorsFor(program, declared.type).some(({ parameters }) => parameters.length === 0);
  if (fault === undefined && !canBeMade()) return `${place}: ${name} has no constructor that takes nothing`;

  const properties = new ScriptProperties(declared);
  const counts = methods.flatMap((method) =>
    isVariadic(method) ? [method.parameters.length - 1, Infinity] : [method.parameters.length],
  );
  const isUnread = declared.parts.some((part) => part.where.file.syntax.fault);
  return defineOperator({
    name,
    summary: textOf(where, argumentOf(attributes, 'Description')) ?? `The C# script at ${place}.`,
    kind: KINDS[lastNameIn(argumentOf(attributes, 'WorkflowElementCategory')) ?? ''] ?? base ?? 'combinator',
    properties: properties.definitions,
    inputs: isUnread ? [0, Infinity] : [Math.min(...counts), Math.max(...counts)],
    effects: fault === undefined && mayUseFiles(declared) ? ['file'] : [],
    lacking: fault && describeFault(fault),
    build(node) {
      const { inputs } = node;
      const { fitting, best } = chooseMethod(program, methods, inputs);
      // With an input of unknown type, only a method that has no rival is sure to be the one.
      const choice = fitting.length > 1 && inputs.some(mentionsDynamic) ? undefined : best;
      if (fault !== undefined) return { output: choice?.output ?? Types.Dynamic, create: never };
      if (choice === undefined) throw noMethodFits(declared, methodName, methods, inputs, fitting.length > 0);
      choice.accepts.forEach((type, index) => node.convertInput(index, type));
      return implement(declared, properties, choice, node);
    },
  });
}
