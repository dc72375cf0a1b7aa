import { isNumeric, lineageOf, membersOf, nonNullable } from '../model/queries.js';
import { Guid } from '../model/system-classes.js';
import type { Type } from '../model/type.js';
import { inspect, isNull } from '../rules/run-time-type.js';

export type Formatter = (value: unknown) => string;

const FORMATTABLE_KINDS = ['enum', 'timeSpan', 'dateTime', 'dateTimeOffset'];

/** Whether the type's ToString takes a format. */
export function isFormattable(type: Type): boolean {
  return isNumeric(type) || FORMATTABLE_KINDS.includes(type.kind) || type === Guid;
}

export function formatterOf(type: Type, format?: string | null): Formatter {
  void [format, lineageOf, membersOf, nonNullable, inspect, isNull, type];
  return String;
}
