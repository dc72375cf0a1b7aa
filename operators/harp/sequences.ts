import type { Observable } from 'rxjs';
import { RuntimeType } from '../../src/dotnet/library/index.js';
import { groupedObservableOf, sameType, Types, type Type } from '../../src/dotnet/index.js';
import type { HarpMessage } from '../../src/harp/message.js';
import { flow } from '../../src/runtime/index.js';
import { asMessage, Message } from './message-type.js';

export type Sequence = Observable<unknown>;

export type Group = Sequence & { readonly Key: unknown };

export const AddressGroup = groupedObservableOf(Types.Int32, Message);
export const RegisterGroup = groupedObservableOf(RuntimeType, Message);

export const isGroup = (type: Type): boolean => sameType(type, AddressGroup) || sameType(type, RegisterGroup);

/** The messages that pass, or what `read` takes from each of them. */
export function picking(
  source: Sequence,
  passes: (message: HarpMessage) => boolean,
  read: (message: HarpMessage) => unknown = (message) => message,
): Sequence {
  return flow((out) => {
    const next = (value: unknown): void => {
      const message = asMessage(value);
      if (passes(message)) out.next(read(message));
    };
    out.listen(source, { next });
  });
}

export const everyMessage = (): boolean => true;
