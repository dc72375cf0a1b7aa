import type { XmlElement } from '../document/xml.js';
import type { Type } from '../dotnet/index.js';

export interface PropertyOptions<Value> {
  /** A file or folder, so that a relative one given with `-p` starts from where the user stands. */
  readonly path?: boolean;
  /** Other names that it has had in files. */
  readonly aliases?: readonly string[];
  /** The least that a number or a TimeSpan may be. The live view refuses less, which would fail the run. */
  readonly least?: number;
  /** False if files never hold it: only a mapping or a program sets it. */
  readonly saved?: boolean;
  /** @internal Reads its element, where the type's own form will not do. */
  readonly read?: (element: XmlElement) => Value;
  /** Reads it from the command line, where the type's own form will not do. */
  readonly parse?: (text: string) => Value;
  /** @internal For one that files and programs give in another unit than the operator and its mappings use. */
  readonly unit?: { toOwn(given: Value): Value; toGiven(own: Value): Value };
  /** @internal The values that other properties of the node take, after this one has taken `value`. */
  implies?(value: Value): Readonly<Record<string, unknown>>;
}

export interface Property<Value = unknown> extends PropertyOptions<Value> {
  readonly type: Type;
  readonly default: Value;
  readonly description: string;
}

export type Properties = Readonly<Record<string, Property>>;

export type ValuesOf<Definitions extends Properties> = {
  readonly [Name in keyof Definitions]: Definitions[Name]['default'];
};

/** @internal A value that a file or a program gave, as the operator holds it. */
export const asHeld = ({ unit }: Property, given: unknown): unknown => (unit === undefined ? given : unit.toOwn(given));

/** @internal A value that the operator holds, as a program would give it. */
export const asGiven = ({ unit }: Property, held: unknown): unknown => (unit === undefined ? held : unit.toGiven(held));

/** Describes a property of an operator, for the file reader, `-p`, mappings and the reference. */
export function property<Value>(
  type: Type<Value>,
  defaultValue: NoInfer<Value>,
  description: string,
  options?: PropertyOptions<NoInfer<Value>>,
): Property<Value>;
export function property<Value>(
  type: Type<Value>,
  defaultValue: null,
  description: string,
  options?: PropertyOptions<NoInfer<Value> | null>,
): Property<Value | null>;
export function property(
  type: Type,
  defaultValue: unknown,
  description: string,
  options: PropertyOptions<unknown> = {},
): Property {
  return { type, default: defaultValue, description, ...options };
}
