import type { Observable } from 'rxjs';
import { defineOperator } from '../../src/compiler/index.js';
import type { Implementation, NodeBuild, OperatorDefinition, OperatorKind } from '../../src/compiler/index.js';
import { signatureOf } from '../../src/csharp/symbols/declare-members.js';
import { faultOf, type ScriptFault } from '../../src/csharp/fault.js';
import type { Instance } from '../../src/csharp/running/instances.js';
import { construct } from '../../src/csharp/running/plain-data.js';
import { isPublic } from '../../src/csharp/symbols/engine-view.js';
import { codeOf, describeFault, faultAmong, faultOfFile, reachedFrom } from '../../src/csharp/symbols/faults.js';
import { constructorsFor, levelsOf } from '../../src/csharp/symbols/lookup.js';
import { callableOf, type ScriptMethod } from '../../src/csharp/symbols/members.js';
import type { ScriptClass } from '../../src/csharp/symbols/script-class.js';
import { present } from '../../src/dotnet/framework/exceptions.js';
import { CONSTRUCTOR } from '../../src/dotnet/framework/index.js';
import { lineageOf, mentionsDynamic, MissingMember, sameTypes, Types, type Type } from '../../src/dotnet/index.js';
import { never, type OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { argumentOf, lastNameIn, textOf } from './attributes.js';
import { chooseMethod, isVariadic, type Choice, type Overload } from './choose-method.js';
import { BONSAI_BASES } from './library/bonsai.js';
import { linkerFor } from './library/host.js';
import { Projection } from './library/sequences.js';
import { ScriptProperties } from './properties.js';
import { settingsOf } from './saved-values.js';

type Values = Readonly<Record<string, unknown>>;

interface Method extends Overload {
  readonly script: ScriptMethod;
  readonly owner: Type;
}

const KINDS: Readonly<Partial<Record<string, OperatorKind>>> = {
  Source: 'source',
  Transform: 'transform',
  Sink: 'sink',
  Combinator: 'combinator',
};
const FILE_CLASSES = ['File', 'Directory', 'StreamReader', 'StreamWriter'];

/** They are read with Dynamic for any type that we lack, so that a script that cannot run still has them. */
function methodsNamed(declared: ScriptClass, name: string): Method[] {
  const all = levelsOf(declared.program, declared.type).flatMap(({ declared: level, type: owner }, depth) =>
    level
      .members()
      .methods.filter((script) => script.name === name && isPublic(script) && !script.isStatic)
      .map((script): Method => {
        const { parameters, returns } = signatureOf({ ...script.where, isLenient: true }, script.syntax);
        const own = parameters.map((parameter) => ({ ...parameter, type: level.within(owner, parameter.type) }));
        return {
          script,
          owner,
          depth,
          typeParameters: script.typeParameters,
          parameters: own,
          returns: level.within(owner, returns),
        };
      }),
  );
  const typesOf = ({ parameters }: Method): Type[] => parameters.map(({ type }) => type);
  return all.filter(
    (method) => !all.some((other) => other.depth < method.depth && sameTypes(typesOf(other), typesOf(method))),
  );
}

/** The scripts' classes whose objects a file may hold inside this one. Their code runs when it is read. */
function savedClasses(declared: ScriptClass): Set<ScriptClass> {
  const found = new Set([declared]);
  const visit = (type: Type): void => {
    const held = declared.program.classOf(type);
    if (held !== undefined && !held.extended) found.add(held);
    type.args.forEach(visit);
  };
  for (const each of found)
    for (const { type, savedAs } of settingsOf(each.program, each.type)) if (savedAs !== undefined) visit(type);
  return found;
}

function faultOfOperator(declared: ScriptClass): ScriptFault | undefined {
  const { program } = declared;
  const files = new Set(
    levelsOf(program, declared.type).flatMap((level) => level.declared.parts.map(({ where }) => where.file)),
  );
  for (const file of files) {
    const fault = faultOfFile(program, file);
    if (fault !== undefined) return fault;
  }
  const held = [...savedClasses(declared)]
    .flatMap(({ type }) => levelsOf(program, type))
    .map((level) => level.declared);
  const reading = held.flatMap((each) =>
    each.members().methods.filter(({ name }) => name === CONSTRUCTOR || name.startsWith('set_')),
  );
  return held.map((each) => faultOf(() => each.check())).find(Boolean) ?? faultAmong(codeOf(reading));
}

function mayUseFiles({ program, type }: ScriptClass): boolean {
  const own = levelsOf(program, type).flatMap((level) => codeOf(level.declared.members().methods));
  return [...reachedFrom(own)].some(({ where }) => FILE_CLASSES.some((word) => where.file.syntax.words.has(word)));
}

/** Whether all that the method does is `return source.Select(x => …)`, on an object that may as well be made late. */
function onlyProjects(declared: ScriptClass, { script }: Method): boolean {
  const { body, parameters } = script.syntax;
  const [only, ...more] = body?.kind === 'block' ? body.statements : [];
  const call = body?.kind === 'block' ? (only?.kind === 'return' && more.length === 0 ? only.value : undefined) : body;
  if (
    parameters.length !== 1 ||
    script.isVirtual !== script.declared.modifiers.has('override') ||
    call?.kind !== 'call' ||
    call.target.kind !== 'member'
  )
    return false;
  const [{ target, name }, [{ value: selector } = { value: undefined }]] = [call.target, call.args];
  const constructors = levelsOf(declared.program, declared.type).flatMap((level) =>
    level.declared.members().methods.filter((each) => each.name === CONSTRUCTOR),
  );
  return (
    name === 'Select' &&
    target.kind === 'name' &&
    target.name === parameters[0].name &&
    selector?.kind === 'lambda' &&
    selector.parameters?.length === 1 &&
    !declared.program.staticClasses().some((each) => each.members().methods.some((method) => method.name === name)) &&
    ![...reachedFrom(codeOf(constructors))].some(({ usesRun }) => usesRun)
  );
}

function implement(
  declared: ScriptClass,
  properties: ScriptProperties,
  choice: Choice<Method>,
  { element }: NodeBuild<Values>,
): Implementation<Values> {
  const { method, typeArguments, gathersFrom, output } = choice;
  const key = {};
  /** As in Bonsai, a node has one object however often its workflow starts. */
  const call = (inputs: readonly unknown[], values: Values, context: OperatorContext): unknown => {
    const { self, process } = context.shared(key, () => {
      const linker = linkerFor(declared.program, context);
      const self: Instance = construct(linker, declared.type);
      properties.keepSet(self, linker, element, values, context);
      return { self, process: linker.routine(callableOf(method.script, method.owner), typeArguments) };
    });
    return process(
      self,
      ...(gathersFrom === undefined ? inputs : [...inputs.slice(0, gathersFrom), inputs.slice(gathersFrom)]),
    );
  };
  if (!properties.arePlain || !onlyProjects(declared, method)) {
    return {
      output,
      create: (inputs, values, context) =>
        present(call(inputs, values, context) as Observable<unknown> | null, method.script.name),
    };
  }
  // The engine fuses such a node with its neighbours. Its function differs by run, and the last run's is kept at hand.
  const selectors = new WeakMap<OperatorContext, Projection['selector']>();
  let [current, selector]: [OperatorContext?, Projection['selector']?] = [];
  const turnTo = (values: Values, context: OperatorContext): void => {
    if (!selectors.has(context)) {
      selectors.set(context, (call([new Projection()], values, context) as Projection).selector);
      context.onEnd(() => void (current === context && (current = selector = undefined)));
    }
    [current, selector] = [context, selectors.get(context)];
  };
  return {
    output,
    transform(value, values, context) {
      if (context !== current) turnTo(values, context);
      return selector!(value);
    },
  };
}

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
