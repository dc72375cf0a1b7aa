import {
  defineOperator,
  property,
  type OperatorDefinition,
  type OperatorPackage,
  type Properties,
} from '../../../src/compiler/index.js';
import { nullValue } from '../../../src/dotnet/faults.js';
import { defineEnum, formatterOf, Types, type Type } from '../../../src/dotnet/index.js';
import { WRITE } from '../../../src/harp/enums.js';
import { messageOfValues, type HarpMessage } from '../../../src/harp/message.js';
import type { ValueKind } from '../../../src/harp/payload.js';
import { flow } from '../../../src/runtime/index.js';
import { ShohinError } from '../../../src/support/errors.js';
import { Message } from '../message-type.js';
import { isEventAt } from '../obsolete.js';
import { picking, type Sequence } from '../sequences.js';
import { harpTimestampedOf } from '../timestamped-type.js';

// Each board of Bonsai.Harp.CF has two operators, whose Type chooses a row of a table.

export const CF_NAMESPACE = 'Bonsai.Harp.CF';

export interface Command {
  /** What the input is converted to, if it is used. */
  readonly takes?: Type;
  message(input: never, mask: number): HarpMessage;
}

export interface Reading {
  readonly output: Type;
  from(source: Sequence, mask: number): Sequence;
}

export interface Table<Row> {
  /** In the order of Bonsai's enum. A row that Bonsai itself can never build is undefined. */
  readonly rows: Readonly<Record<string, Row | undefined>>;
  /** The default Type, if that is not the first. */
  readonly initial?: string;
  readonly mask?: readonly [type: Type<number>, initial: number, summary: string];
}

export type Part = Required<Pick<OperatorPackage, 'operators' | 'types'>>;

export const write = (address: number, kind: ValueKind, values: number | readonly number[] | null): HarpMessage =>
  messageOfValues(
    { messageType: WRITE, address },
    kind,
    typeof values === 'number' ? [values] : (values ?? nullValue('send it')),
  );

/** Writes its input to one register. */
export const register = (address: number, kind: ValueKind, takes = kind.type): Command => ({
  takes,
  message: (input: number) => write(address, kind, input),
});

export function badMask(type: Type, mask: number, allowed: string): ShohinError {
  return new ShohinError('bad-value', `Mask must be ${allowed} for this Type, not ${formatterOf(type)(mask)}`);
}

export function badInput(value: number, allowed: string): never {
  throw new ShohinError('bad-value', `the input must be ${allowed} for this Type, not ${value}`);
}

export const aboveZero = (value: number): number => (value <= 0 ? badInput(value, 'above 0') : value);

export function reading(
  output: Type,
  addressFor: (mask: number) => number,
  read: (event: HarpMessage) => unknown,
): Reading {
  return { output, from: (source, mask) => picking(source, isEventAt(addressFor(mask)), read) };
}

/** A register's first value, with its time. */
export const raw = (kind: ValueKind, addressFor: (mask: number) => number): Reading =>
  reading(harpTimestampedOf(kind.type), addressFor, (event) => ({
    Seconds: event.seconds(),
    Value: event.value(kind),
  }));

export const changesOf = ({ output, from }: Reading): Reading => ({
  output,
  from(source, mask) {
    const states = from(source, mask);
    return flow((out) => {
      let last: unknown;
      out.listen(states, { next: (state) => state !== last && out.next((last = state)) });
    });
  },
});

type Choice = Pick<OperatorDefinition, 'name' | 'summary' | 'accepts' | 'output'>;
type Build = NonNullable<OperatorDefinition['build']>;

function choosing<Row>(
  definition: Choice,
  { rows, initial, mask }: Table<Row>,
  build: (row: Row, mask: number, node: Parameters<Build>[0]) => ReturnType<Build>,
): Part {
  const members = Object.keys(rows);
  const type = defineEnum({ name: `${definition.name}Type`, namespace: CF_NAMESPACE, members, underlying: Types.Byte });
  const operator = defineOperator<Properties>({
    ...definition,
    kind: 'transform',
    properties: {
      Type: property(type, members.indexOf(initial ?? members[0]), 'Which kind.'),
      ...(mask && { Mask: property(...mask) }),
    },
    inputs: 1,
    build(node) {
      const { Type, Mask = 0 } = node.properties as { Type: number; Mask?: number };
      const row = rows[members[Type]];
      if (row !== undefined) return build(row, Mask, node);
      throw new ShohinError('bad-value', `${formatterOf(type)(Type)} is a Type that Bonsai cannot build`);
    },
  });
  return { operators: [operator], types: [type, ...(mask ? [mask[0]] : [])] };
}

export function commandsOf(board: string, table: Table<Command>): Part {
  const summary = `Makes a command for a ${board} board from each element.`;
  return choosing({ name: `${board}Command`, summary, output: Message }, table, ({ takes, message }, mask, node) => {
    if (takes !== undefined) node.convertInput(0, takes);
    // As in Bonsai, a Mask that does not suit fails at the first element.
    return { transform: (element) => message(element as never, mask) };
  });
}

export function eventsOf(board: string, table: Table<Reading>): Part {
  const summary = `Gives one kind of a ${board} board's events.`;
  return choosing({ name: `${board}Event`, summary, accepts: [Message] }, table, ({ output, from }, mask) => ({
    output,
    create: ([source]) => from(source, mask),
  }));
}
