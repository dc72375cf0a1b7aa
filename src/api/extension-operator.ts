import { isObservable, type Observable } from 'rxjs';
import type { Implementation, NodeBuild, OperatorDefinition } from '../compiler/define-operator.js';
import type { PropertyValues } from '../runtime/plan.js';
import { map } from '../runtime/sequences.js';
import { ShohinError } from '../support/errors.js';
import {
  describeValue,
  fromJavaScript,
  identity,
  Types,
  type Converter,
  type Kind,
  type Type,
} from '../dotnet/index.js';

/** Values that cost little to check, and have no identity that a copy would lose. */
const CHECKED_KINDS: ReadonlySet<Kind> = new Set<Kind>([
  ...(['boolean', 'char', 'string', 'integer', 'float', 'decimal', 'enum'] as const),
  ...(['timeSpan', 'dateTime', 'dateTimeOffset', 'unit', 'nullable', 'tuple'] as const),
]);

const isChecked = (type: Type): boolean => CHECKED_KINDS.has(type.kind) && type.args.every(isChecked);

/** A user's operator, held to the type that it says it gives: the nodes after it trust that type without looking. */
export function extensionOperator(operator: OperatorDefinition): OperatorDefinition {
  // We cannot see what a user's Observable waits for, so it counts as live unless it says otherwise.
  const live = operator.live ?? true;
  if (operator.role !== undefined || operator.filter !== undefined) return { ...operator, live };
  return { ...operator, live, build: (node) => checkedImplementation(operator, node) };
}

function checkedImplementation(
  operator: OperatorDefinition,
  node: NodeBuild<PropertyValues>,
): Implementation<PropertyValues> | undefined {
  const implementation = operator.build === undefined ? operator : operator.build(node);
  if (implementation === undefined) return undefined;
  const { output: declared = operator.output, create, transform, filter } = implementation;
  const output = (typeof declared === 'function' ? declared(node.inputs) : declared) ?? node.inputs[0] ?? Types.Dynamic;
  const check = checker(output, declared !== undefined);
  if (filter !== undefined) return { output, filter };
  if (transform !== undefined) return { output, transform: (...args) => check(transform(...args)) };
  if (create === undefined) throw new ShohinError('bad-operator', 'its build must give a create, transform or filter');
  return {
    output,
    create: (...args): Observable<unknown> => {
      const sequence: unknown = create(...args);
      if (isObservable(sequence)) return map(sequence, check);
      throw new ShohinError('bad-operator', `its create must return an Observable, not ${describeValue(sequence)}`);
    },
  };
}

function checker(type: Type, isDeclared: boolean): Converter {
  const convert = isChecked(type) ? (value: unknown): unknown => fromJavaScript(type, value) : identity;
  const hint = isDeclared ? undefined : "with no `output` in its definition, an operator gives its input's type";
  return (value) => {
    if (value instanceof Promise) {
      value.catch(() => undefined);
      throw new ShohinError('bad-operator', 'it gave a Promise', { hint: 'use create, with context.waitFor' });
    }
    if (value === undefined && type.kind !== 'unit') {
      throw new ShohinError('bad-operator', 'it gave undefined', {
        hint: 'a sink returns the element that it is given',
      });
    }
    try {
      return convert(value);
    } catch (error) {
      if (!(error instanceof ShohinError)) throw error;
      throw new ShohinError('bad-operator', `what it gave is not of its output type: ${error.message}`, { hint });
    }
  };
}
