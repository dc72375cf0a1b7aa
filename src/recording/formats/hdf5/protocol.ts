// What the thread that holds the HDF5 library can be asked.

export interface Hdf5Entry {
  /** `absent` is a link to something that is not there. */
  readonly kind: 'group' | 'dataset' | 'absent';
  readonly shape: readonly number[];
  readonly holds: 'numbers' | 'text' | 'records' | 'other';
  /** For records: how many numbers each field has, or 0 if it is something else. */
  readonly fields?: Readonly<Record<string, number>>;
  readonly chunk?: readonly number[];
  /** A filter that it was stored with and that the library lacks. */
  readonly unknownFilter?: string;
  readonly target?: string;
}

/** One number of each record. */
export type FieldPick = readonly [field: string, index: number];

/** A part of a dataset: the first indices are `at`, the next runs `from` up `to`, and the rest are whole. */
export interface Slab {
  readonly at: readonly number[];
  readonly from: number;
  readonly to: number;
  readonly picks?: readonly FieldPick[];
}

export type Attributes = Readonly<Record<string, string | number | { readonly float32: number }>>;

export interface NewGroup {
  readonly attributes?: Attributes;
  readonly children: Readonly<Record<string, NewGroup | NewDataset | { readonly link: string }>>;
}

export interface NewDataset {
  readonly attributes?: Attributes;
  readonly data: Float64Array | string | string[];
  readonly shape?: number[];
}

export interface Hdf5Service {
  open(file: string): void;
  children(path: string): string[];
  entry(path: string): Hdf5Entry | undefined;
  /** Its first value, if that is text or a number. `raw` gives text a character a byte. */
  attribute(path: string, name: string, raw?: boolean): string | number | undefined;
  /** The value of this attribute on each group that has it, by path. Soft links are not followed. */
  groupsWith(attribute: string, skipped: readonly string[]): [path: string, value: string][];
  numbers(path: string, slab?: Slab): Float64Array;
  texts(path: string): string[];
  /** The bytes of a new file. */
  create(root: NewGroup): Uint8Array;
}

export interface Request {
  readonly method: keyof Hdf5Service;
  readonly parameters: unknown[];
}

export interface Answer {
  readonly value?: unknown;
  readonly fault?: string;
  /** The files that the library opened meanwhile: links may lead into others. */
  readonly opened: string[];
}
