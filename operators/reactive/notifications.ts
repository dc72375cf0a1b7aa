import type { Observable } from 'rxjs';
import { defineOperator, type OperatorDefinition } from '../../src/compiler/index.js';
import { flow, type Sink } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import {
  defaultOf,
  elementIndexOf,
  isDynamic,
  notificationOf,
  sameType,
  type Notification,
} from '../../src/dotnet/index.js';
import { operandProperties } from '../kit/operand.js';

const [ON_NEXT, ON_ERROR, ON_COMPLETED] = [0, 1, 2];

export const Materialize = defineOperator({
  name: 'Materialize',
  summary: 'Turns each element, and the completion or error, into a notification.',
  inputs: 1,
  output: ([input]) => notificationOf(input),
  create: ([source]) =>
    flow((out) => {
      const finish = (notification: Notification): void => (out.next(notification), out.complete());
      out.listen(source, {
        next: (Value) => out.next({ Kind: ON_NEXT, Value }),
        error: (error) => finish({ Kind: ON_ERROR, Exception: error as Error }),
        complete: () => finish({ Kind: ON_COMPLETED }),
      });
    }),
});

export const Dematerialize = defineOperator({
  name: 'Dematerialize',
  summary: 'Turns notifications back into elements, a completion or an error.',
  inputs: 1,
  output: ([input]) => {
    if (isDynamic(input)) return input;
    if (input.args.length === 1 && sameType(input, notificationOf(input.args[0]))) return input.args[0];
    throw new ShohinError('type-mismatch', `it needs notifications from Materialize, not ${input.name}`);
  },
  create: ([source]) =>
    flow((out) => {
      const next = ({ Kind, Value, Exception }: Notification): void =>
        Kind === ON_NEXT ? out.next(Value) : Kind === ON_ERROR ? out.error(Exception) : out.complete();
      out.listen(source as Observable<Notification>, { next });
    }),
});

export const ElementIndex = defineOperator({
  name: 'ElementIndex',
  aliases: ['Index'],
  summary: "Adds each element's position, from 0.",
  inputs: 1,
  output: ([input]) => elementIndexOf(input),
  create: ([source]) =>
    flow((out) => {
      let index = 0;
      out.listen(source, { next: (Value) => out.next({ Value, Index: index++ }) });
    }),
});

const TYPES_WITH_A_DEFAULT_OPERAND: readonly string[] = ['string', 'object', 'record', 'dynamic', 'class'];

function adding(
  name: string,
  summary: string,
  add: (source: Observable<unknown>, value: unknown, out: Sink) => void,
): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    properties: operandProperties,
    inputs: 1,
    build: (node) => {
      const [input] = node.inputs;
      const operand = operandProperties(node).Value?.type;
      if (operand === undefined && !input.valueType && !TYPES_WITH_A_DEFAULT_OPERAND.includes(input.kind)) {
        throw new ShohinError('type-mismatch', `it has no operand, and there is no default one of type ${input.name}`);
      }
      if (operand !== undefined && !isDynamic(input) && !isDynamic(operand) && !sameType(operand, input)) {
        throw new ShohinError('type-mismatch', `the operand is ${operand.name}, but the elements are ${input.name}`);
      }
      return { create: ([source], { Value = defaultOf(input) }) => flow((out) => add(source, Value, out)) };
    },
  });
}

export const Prepend = adding(
  'Prepend',
  'Gives its operand before the elements of its input.',
  (source, value, out) => {
    out.next(value);
    out.listen(source, {});
  },
);

export const Append = adding('Append', 'Gives its operand after the elements of its input.', (source, value, out) => {
  out.listen(source, { complete: () => (out.next(value), out.complete()) });
});
