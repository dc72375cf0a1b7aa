import { type Property, property } from '../../src/compiler/index.js';
import type * as tensors from '../../src/tensor/index.js';
import { arrayOf, nullableOf, type Type, Types } from '../../src/dotnet/index.js';
import { Device, ScalarType, scalarTypeCode, scalarTypeNamed } from '../kit/arrays/tensor.js';

/** An Int64 that counts elements or axes, which always fits a number. */
export const Count = Types.Int64 as Type<number>;

export const device = property(Device, null, 'The device. Only a model uses one: tensors stay in main memory.', {
  saved: false,
});

export const scalarType = property(ScalarType, scalarTypeCode('Float32'), 'The type of the elements.');

export const optionalScalarType = property(
  nullableOf(ScalarType),
  null,
  "The type of the elements, if not Torch's default.",
);

export function chosenType(code: number | null): tensors.ScalarType | undefined {
  return code === null ? undefined : scalarTypeNamed(code);
}

export function counts(usual: number[], description: string): Property<number[]> {
  return property(arrayOf(Count), usual, description);
}
