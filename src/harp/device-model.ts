import { defineEnum, Types, type Type } from '../dotnet/index.js';
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { CORE_REGISTERS } from './core-registers.js';
import type { DeviceDescription, MaskDescription } from './description.js';
import { CORE_MASKS, HARP_NAMESPACE } from './enums.js';
import { defineRegister, type Register } from './register.js';

const coreMasks = new Map(CORE_MASKS.map((mask) => [mask.name, mask]));
const coreRegisters = CORE_REGISTERS.map((register) => defineRegister(register, HARP_NAMESPACE, coreMasks));

function maskType({ name, isFlags, values }: MaskDescription, namespace: string): Type {
  const numbers = Object.values(values);
  const largest = numbers.reduce((a, b) => Math.max(a, b), 0);
  const underlying = largest <= 0xff ? Types.Byte : largest <= 0xffff ? Types.UInt16 : Types.UInt32;
  const members = isFlags && !numbers.includes(0) ? { None: 0, ...values } : values;
  return defineEnum({ name, namespace, members, flags: isFlags, underlying });
}

/** A device's registers and masks, with their .NET types. With no description it has only the core registers. */
export class DeviceModel {
  readonly masks: readonly Type[];
  /** Those that its operators can name: the description's, or for the plain Device the core's. */
  readonly ownRegisters: readonly Register[];
  /** The core's too, in order of address. */
  readonly registers: readonly Register[];
  private readonly byAddress: (Register | undefined)[] = new Array(256).fill(undefined);

  constructor(
    readonly description?: DeviceDescription,
    readonly namespace: string = HARP_NAMESPACE,
  ) {
    this.masks = description?.masks.map((mask) => maskType(mask, namespace)) ?? (this.isUndescribed ? [] : CORE_MASKS);
    const masks = new Map([...coreMasks, ...this.masks.map((mask) => [mask.name, mask] as const)]);
    this.ownRegisters =
      description?.registers.map((each) => defineRegister(each, namespace, masks)) ??
      (this.isUndescribed ? [] : coreRegisters);
    for (const register of [...coreRegisters, ...this.ownRegisters]) this.byAddress[register.address] = register;
    this.registers = this.byAddress.filter((register) => register !== undefined);
  }

  /** Whether it is a device of a package whose device.yml is absent, so that its registers are known only by name. */
  get isUndescribed(): boolean {
    return this.description === undefined && this.namespace !== HARP_NAMESPACE;
  }

  at(address: number): Register | undefined {
    return this.byAddress[address];
  }

  named(name: string): Register {
    const found = this.registers.findLast((register) => register.name === name);
    if (found !== undefined) return found;
    const names = this.registers.map((register) => register.name).reverse();
    throw this.description === undefined
      ? new ShohinError('unknown-register', `with no device.yml, the register ${name} is not known by name`, {
          hint: 'give its address',
        })
      : new ShohinError('unknown-register', `${this.description.name} has no register ${name}`, {
          hint: hintForName(name, names),
        });
  }

  /** As messages name it. */
  label(address: number): string {
    const register = this.at(address);
    return register === undefined ? `address ${address}` : `${register.name} (address ${address})`;
  }
}
