import { defineEnum, Types } from '../../dotnet/index.js';
import type { Type } from '../../dotnet/index.js';
import type { EnumMember, EnumModel, JsonScalar } from '../model/model.js';

type EnumType = Type<number> & { readonly model: EnumModel };

export function enumTypeOf(model: EnumModel, namespace: string): Type<number> {
  const { name, members, isFlags } = model;
  const isWide = members.some(({ number }) => number !== (number | 0));
  const type = defineEnum({
    name,
    namespace,
    flags: isFlags,
    underlying: isWide ? Types.Int64 : Types.Int32,
    members: Object.fromEntries(members.map((member) => [member.name, member.number])),
  });
  return Object.freeze({ ...type, model } satisfies EnumType);
}

/** The enum behind a type, if it comes from a schema. */
export function enumModelOf(type: Type): EnumModel | undefined {
  return (type as EnumType).model;
}

export function memberWithValue({ members }: EnumModel, value: JsonScalar): EnumMember | undefined {
  return members.find(({ json }) => json === value);
}

function memberCalled({ members }: EnumModel, text: string): EnumMember | undefined {
  const lower = text.toLowerCase();
  return (
    members.find(({ json }) => String(json) === text) ??
    members.find(({ name }) => name === text) ??
    members.find(({ json, name, otherName }) =>
      [String(json), name, otherName].some((one) => one?.toLowerCase() === lower),
    )
  );
}

/** Reads the schema's value or a member's name in any case, any integer, or several joined by commas. */
export function enumNumberOf(model: EnumModel, text: string): number | undefined {
  const whole = memberCalled(model, text) ?? memberCalled(model, text.trim());
  if (whole) return whole.number;
  if (/^\s*[+-]?\d{1,15}\s*$/.test(text)) return Number(text);
  const parts = text.split(',').map((part) => memberCalled(model, part.trim()));
  return parts.every((part) => part !== undefined) ? parts.reduce((bits, { number }) => bits | number, 0) : undefined;
}

/** The schema's value for a member, or for each flag that is set. */
export function enumTextOf({ members, isFlags }: EnumModel, number: number): string | undefined {
  const exact = members.find((member) => member.number === number);
  if (exact) return String(exact.json);
  const flags = isFlags
    ? members.filter((member) => member.number !== 0 && (member.number & number) === member.number)
    : [];
  const isComplete = flags.length > 0 && flags.reduce((bits, flag) => bits | flag.number, 0) === number;
  return isComplete ? flags.map(({ json }) => json).join(', ') : undefined;
}
