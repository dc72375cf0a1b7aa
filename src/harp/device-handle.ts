/** The type of a register's values on the wire. */
export type RegisterType = 'U8' | 'S8' | 'U16' | 'S16' | 'U32' | 'S32' | 'U64' | 'S64' | 'Float';

/** A register's name in `device.yml`, or its address. */
export type RegisterKey = string | number;

/** A number, the names in a mask (`'DIPort0, DIPort1'`), a list of numbers, or an object of a payload's members. */
export type RegisterValue =
  | number
  | bigint
  | boolean
  | string
  | readonly (number | bigint)[]
  | { readonly [member: string]: number | bigint | boolean | string | readonly (number | bigint)[] };

/** One Write that the workflow sent. */
export interface RegisterWrite {
  /** Milliseconds since the test started. */
  readonly time: number;
  /** Asked for by name, a mask is its names and a record is an object. Asked for by address, it is the numbers. */
  readonly value: RegisterValue;
}

export interface ReplayOptions {
  /** The registers to replay. By default, all that the log has. */
  readonly registers?: readonly RegisterKey[];
}

/** A Harp device in a test. It keeps registers, answers reads and writes, and stamps messages by the test's clock. */
export interface SimulatedDevice {
  /** Sets a register and sends it as an Event. `type` is needed where no `device.yml` describes the register. */
  emit(register: RegisterKey, value: RegisterValue, type?: RegisterType): void;
  /** Sets a register and sends nothing, so that a Read finds the value. */
  set(register: RegisterKey, value: RegisterValue, type?: RegisterType): void;
  /** Emits `rate` times a second, until the result is called. A function is given the count of earlier events. */
  stream(
    register: RegisterKey,
    rate: number,
    value: RegisterValue | ((index: number) => RegisterValue),
    type?: RegisterType,
  ): () => void;
  /** What a register holds now. */
  read(register: RegisterKey): RegisterValue;
  /** Each Write that the workflow has sent to a register. */
  writes(register: RegisterKey): RegisterWrite[];
  /** Sends the Events of a recorded file or folder as time advances, the first of them now, with their own timestamps. */
  replay(path: string, options?: ReplayOptions): void;
}
