import type { Observable } from 'rxjs';
import type { Implementation, NodeBuild } from '../../src/compiler/index.js';
import type { Instance } from '../../src/csharp/running/instances.js';
import { construct } from '../../src/csharp/running/plain-data.js';
import { codeOf, reachedFrom } from '../../src/csharp/symbols/faults.js';
import { levelsOf } from '../../src/csharp/symbols/lookup.js';
import { callableOf } from '../../src/csharp/symbols/members.js';
import type { ScriptClass } from '../../src/csharp/symbols/script-class.js';
import { ShohinError } from '../../src/support/errors.js';
import { CONSTRUCTOR } from '../../src/dotnet/framework/index.js';
import { type OperatorContext } from '../../src/runtime/index.js';
import { type Choice } from './choose-method.js';
import { linkerFor } from './library/host.js';
import { Projection } from './library/sequences.js';
import { ScriptProperties } from './properties.js';
import type { Method } from './methods.js';

type Values = Readonly<Record<string, unknown>>;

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

function gaveNull({ script: { name, where, syntax } }: Method): never {
  throw new ShohinError('null-value', `${name} returned null and no sequence`, {
    file: where.file.path,
    line: syntax.line,
  });
}

export function implement(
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
        (call(inputs, values, context) as Observable<unknown> | null) ?? gaveNull(method),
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
