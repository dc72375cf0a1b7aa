import { property } from '../../src/compiler/index.js';
import { nullableOf, Types, type Type } from '../../src/dotnet/index.js';
import { harpEnum, MessageType, WRITE } from '../../src/harp/enums.js';

export const INCLUDE = 0;

export const FilterType = harpEnum('FilterType', { Include: INCLUDE, Exclude: 1 });

export const OptionalAddress = nullableOf(Types.Int32) as Type<number | null>;
export const OptionalMessageType = nullableOf(MessageType) as Type<number | null>;

export const filterTypeProperty = property(FilterType, INCLUDE, 'Whether the messages that match pass, or the others.');
export const messageTypeProperty = property(MessageType, WRITE, 'Whether it makes a Read, a Write or an Event.');
export const ignoreErrorsProperty = property(Types.Boolean, false, 'Whether error replies pass, and fail nothing.');

/** Whether a message's kind gets past a node's `FilterType` and `MessageType`. */
export function passesKind(kind: number, filter: { FilterType: number; MessageType: number | null }): boolean {
  return filter.MessageType === null || (kind === filter.MessageType) === (filter.FilterType === INCLUDE);
}
