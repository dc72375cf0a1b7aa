import type { ValueKind } from './payload.js';

// What a device.yml says, as plain data.

/** What a register and a member of its payload have alike. */
export interface FieldDescription {
  readonly name: string;
  readonly description?: string | undefined;
  /** How many values it spans, if it is an array. */
  readonly length?: number | undefined;
  readonly maskType?: string | undefined;
  readonly interfaceType?: string | undefined;
  /** Whether the device's package converts it with C# of its own. */
  readonly hasConverter?: boolean;
  readonly minValue?: number | undefined;
  readonly maxValue?: number | undefined;
  readonly defaultValue?: number | undefined;
}

export interface MemberDescription extends FieldDescription {
  readonly offset?: number | undefined;
  readonly mask?: number | undefined;
}

export interface RegisterDescription extends FieldDescription {
  readonly address: number;
  readonly kind: ValueKind;
  readonly isWritable?: boolean;
  readonly isPrivate?: boolean;
  readonly members?: readonly MemberDescription[] | undefined;
}

export interface MaskDescription {
  readonly name: string;
  readonly isFlags: boolean;
  readonly values: Readonly<Record<string, number>>;
}

export interface DeviceDescription {
  readonly name: string;
  /** Zero if the file gives none. */
  readonly whoAmI: number;
  readonly firmwareVersion: readonly number[];
  readonly hardwareVersion: readonly number[];
  readonly registers: readonly RegisterDescription[];
  readonly masks: readonly MaskDescription[];
  /** Where it was read, as messages show it. */
  readonly file: string;
  readonly text: string;
}
