import { nullValue } from '../dotnet/faults.js';
import { defaultOf, defineClass, formatterOf, Types, type Long, type Type } from '../dotnet/index.js';
import { CORE } from './core-registers.js';
import type { RegisterDescription } from './description.js';
import { HARP_NAMESPACE } from './enums.js';
import { fieldOf, type Field, type Masks } from './fields.js';
import { badMessage, messageOfValues, type HarpMessage } from './message.js';

type Members = Record<string, unknown>;

/** How a register's payload becomes a value of a .NET type, and back. */
export interface RegisterCodec {
  readonly type: Type;
  /** The members of a record, or else the one that is the whole value. */
  readonly fields: readonly Field[];
  readonly isRecord: boolean;
  read(message: HarpMessage): unknown;
  numbersOf(value: unknown): Long[];
}

export interface Register extends RegisterDescription {
  readonly namespace: string;
  /** Undefined where only the C# in the device's own package can convert the payload. */
  readonly codec: RegisterCodec | undefined;
}

export function messageTo(register: Register, messageType: number, value: unknown, seconds?: number): HarpMessage {
  const { address, kind, codec } = register;
  return messageOfValues({ messageType, address, seconds }, kind, codec!.numbersOf(value));
}

function recordType(name: string, namespace: string, fields: readonly Field[]): Type {
  const recordOf = (values: readonly unknown[]): Members =>
    Object.fromEntries(fields.map((field, index) => [field.name, values[index]]));
  const toText = (record: Members): string =>
    `${name} { ${fields.map((field) => `${field.name} = ${formatterOf(field.type)(record[field.name])}`).join(', ')} }`;
  return defineClass<Members>({
    name,
    namespace,
    valueType: true,
    members: fields.map(({ name, type }) => ({
      name,
      type,
      field: true,
      set: (record, value) => void (record[name] = value),
    })),
    constructors: [{ parameters: fields.map(({ type }) => type), create: (...values) => recordOf(values) }],
    defaultValue: () => recordOf(fields.map(({ type }) => defaultOf(type))),
    copy: (record) => ({ ...record }),
    // Bonsai.Harp's own record prints only its name.
    toText: namespace === HARP_NAMESPACE ? undefined : toText,
  }) as Type;
}

function numbersReader({ kind, length }: RegisterDescription, least: number): (message: HarpMessage) => Long[] {
  if (length === undefined) return (message) => [message.value(kind)];
  return (message) => {
    const numbers = message.values(kind);
    if (numbers.length < least) throw badMessage(message, `has fewer than ${least} ${kind.name} values`);
    return numbers;
  };
}

const zeros = ({ length = 1 }: RegisterDescription): Long[] => new Array<Long>(length).fill(0);

function recordCodec(register: RegisterDescription, namespace: string, masks: Masks): RegisterCodec | undefined {
  const { name, kind, length, interfaceType = `${name}Payload` } = register;
  const fields = register.members!.flatMap(
    (member) => fieldOf(length === undefined ? { ...member, offset: 0 } : member, masks, kind) ?? [],
  );
  if (fields.length < register.members!.length) return undefined;
  const numbersIn = numbersReader(register, Math.max(...fields.map(({ extent }) => extent)));
  const type = recordType(interfaceType, namespace, fields);
  const blank = defaultOf(type) as Members;
  return {
    type,
    fields,
    isRecord: true,
    read(message) {
      const numbers = numbersIn(message);
      const record = { ...blank };
      for (const field of fields) record[field.name] = field.read(numbers);
      return record;
    },
    numbersOf(record) {
      const numbers = zeros(register);
      for (const field of fields) field.write(numbers, (record as Members)[field.name]);
      return numbers;
    },
  };
}

function plainCodec(register: RegisterDescription, masks: Masks): RegisterCodec | undefined {
  const field = fieldOf(register, masks, register.kind);
  if (field === undefined) return undefined;
  const { type } = field;
  const shape = { type, fields: [field], isRecord: false };
  // Bonsai does not hold an array to the register's length.
  if (type.kind === 'array') {
    const numbersOf = (values: unknown): Long[] => (values as Long[] | null) ?? nullValue(`send ${register.name}`);
    return { ...shape, read: (message) => message.values(register.kind), numbersOf };
  }
  const numbersIn = numbersReader(register, type === Types.String ? 0 : field.extent);
  return {
    ...shape,
    read: (message) => field.read(numbersIn(message)),
    numbersOf(value) {
      const numbers = zeros(register);
      field.write(numbers, value);
      // A device's name always ends in a zero.
      if (register.address === CORE.DeviceName) numbers[numbers.length - 1] = 0;
      return numbers;
    },
  };
}

export function defineRegister(register: RegisterDescription, namespace: string, masks: Masks): Register {
  if (register.hasConverter) return { ...register, namespace, codec: undefined };
  const codec = register.members === undefined ? plainCodec(register, masks) : recordCodec(register, namespace, masks);
  return { ...register, namespace, codec };
}
