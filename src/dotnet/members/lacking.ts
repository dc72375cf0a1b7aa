// What the real types have and ours do not. To ask for it is no fault of the file: it is missing here.
import { ShohinError } from '../../support/errors.js';
import { lineageOf, nonNullable } from '../model/queries.js';
import type { Type } from '../model/type.js';

const INTEGERS = `BigMul DivRem LeadingZeroCount RotateLeft RotateRight TrailingZeroCount Log2 CopySign MaxMagnitude
  MinMagnitude Sign`;
const FLOATS = `IsNormal IsSubnormal IsPow2 ExpM1 Exp2 Exp2M1 Exp10 Exp10M1 Atan2Pi BitDecrement BitIncrement
  FusedMultiplyAdd Ieee754Remainder ILogB Lerp ReciprocalEstimate ReciprocalSqrtEstimate LogP1 Log2P1 Log10P1 ClampNative
  MaxNative MaxNumber MinNative MinNumber IsRealNumber MaxMagnitudeNumber MinMagnitudeNumber MultiplyAddEstimate Hypot
  RootN AcosPi AsinPi AtanPi CosPi SinCos SinCosPi SinPi TanPi`;

/** By a type's definition or kind. The names are those of .NET 10. */
const LACKING: ReadonlyMap<string, string> = new Map(
  Object.entries({
    integer: INTEGERS,
    float: FLOATS,
    string: 'Intern IsInterned Clone Copy GetEnumerator EnumerateRunes IsNormalized',
    char: `IsAsciiLetterLower IsAsciiLetterUpper IsAsciiHexDigitUpper IsAsciiHexDigitLower IsBetween IsSurrogate
      GetUnicodeCategory IsHighSurrogate IsLowSurrogate IsSurrogatePair ConvertFromUtf32 ConvertToUtf32`,
    decimal: `FromOACurrency ToOACurrency GetBits ToByte ToSByte ToInt16 ToInt32 ToInt64 ToUInt16 ToUInt32 ToUInt64 ToSingle
      CopySign IsCanonical IsEvenInteger IsInteger IsNegative IsOddInteger IsPositive MaxMagnitude MinMagnitude Scale`,
    dateTime: 'FromBinary FromFileTime FromOADate IsDaylightSavingTime ToBinary ToFileTime GetDateTimeFormats',
    dateTimeOffset: 'FromFileTime',
    object: 'ReferenceEquals',
    array: 'SyncRoot',
    dictionary: 'Comparer Capacity IsReadOnly',
    'System.Collections.Generic.List': 'Capacity',
    'System.Guid': 'CreateVersion7 ParseExact ToByteArray AllBitsSet Variant Version',
    'System.Math':
      'FusedMultiplyAdd SinCos BitDecrement BitIncrement DivRem ILogB ReciprocalEstimate ReciprocalSqrtEstimate',
    'System.Convert': 'IsDBNull ChangeType ToBase64CharArray FromBase64CharArray ToHexStringLower DBNull',
    'System.Exception': 'Data TargetSite GetBaseException',
    'System.Uri': `LocalPath Authority HostNameType IsDefaultPort IsFile IsLoopback PathAndQuery Segments IsUnc DnsSafeHost
      IdnHost UserEscaped UserInfo GetLeftPart MakeRelativeUri IsBaseOf EscapeDataString UnescapeDataString`,
  }),
);

/** Methods of which we have only some overloads. */
const PARTLY_HERE: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'System.String': 'CompareOrdinal ToCharArray Normalize ReplaceLineEndings IndexOfAny LastIndexOfAny',
    'System.Convert': 'ToBase64String ToHexString',
  }),
);

export class MissingMember extends ShohinError {
  /** Where the real one comes from. */
  readonly package: string;

  constructor(type: Type, name: string) {
    super('missing-member', `${type.fullName}.${name}`);
    // A class that is derived from a schema gets more members from a lab's own C#.
    this.package = type.traits.likelyMembers ? 'Extensions' : type.definition.replace(/\.?[^.]*$/, '') || 'Extensions';
  }
}

const isIncomplete = (type: Type): boolean => lineageOf(type).some(({ traits }) => traits.incomplete);

function among(names: readonly string[], name: string): string | undefined {
  return names.find((each) => each === name) ?? names.find((each) => each.toLowerCase() === name.toLowerCase());
}

/** The error for a name that the real type may well have, though ours does not. */
export function lackOf(type: Type, name: string): ShohinError | undefined {
  const known = (LACKING.get(type.definition) ?? LACKING.get(type.kind))?.split(/\s+/) ?? [];
  const likely = among([...(type.traits.likelyMembers?.() ?? []), ...known, 'GetHashCode', 'GetTypeCode'], name);
  return likely === undefined && !isIncomplete(type) ? undefined : new MissingMember(type, likely ?? name);
}

/** The same for a method that is here, when none of our overloads fits. */
export function lackOfOverload(type: Type, name: string, args: readonly Type[]): ShohinError | undefined {
  const isPartial = isIncomplete(type) || PARTLY_HERE.get(type.definition)?.split(' ').includes(name);
  return isPartial ? new MissingMember(type, `${name}(${args.map((arg) => arg.name).join(', ')})`) : undefined;
}

export function lackOfIndexer(type: Type): ShohinError | undefined {
  return isIncomplete(type) ? new MissingMember(type, 'Item') : undefined;
}

/** The same for an operator or a cast. A type that lists any operators lists them all. */
export function lackOfOperator(name: string, ...operands: readonly Type[]): ShohinError | undefined {
  const owner = operands.map(nonNullable).find((type) => isIncomplete(type) && !type.traits.operators?.().length);
  return owner && new MissingMember(owner, `${name}(${operands.map((type) => type.name).join(', ')})`);
}
