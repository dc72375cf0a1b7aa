import { ShohinError } from '../../../src/support/errors.js';
import * as tensors from '../../../src/tensor/index.js';
import {
  arrayOf,
  chain,
  explicitConverter,
  isNumeric,
  defineClass,
  defineEnum,
  type Method,
  type Type,
  Types,
} from '../../../src/dotnet/index.js';

export type TensorValue = tensors.Tensor;

const SCALAR_CODES = {
  Byte: 0,
  Int8: 1,
  Int16: 2,
  Int32: 3,
  Int64: 4,
  Float16: 5,
  Float32: 6,
  Float64: 7,
  ComplexFloat32: 9,
  ComplexFloat64: 10,
  Bool: 11,
  BFloat16: 15,
};
const DEVICE_CODES = {
  CPU: 0,
  CUDA: 1,
  MKLDNN: 2,
  OPENGL: 3,
  OPENCL: 4,
  IDEEP: 5,
  HIP: 6,
  FPGA: 7,
  MSNPU: 8,
  XLA: 9,
  MPS: 13,
  META: 14,
};

export const ScalarType = defineEnum({ name: 'ScalarType', namespace: 'TorchSharp', members: SCALAR_CODES });
export const DeviceType = defineEnum({ name: 'DeviceType', namespace: 'TorchSharp', members: DEVICE_CODES });

/** The type in a workflow of one element, for each scalar type that tensors here can have. */
export const ELEMENT_TYPES: Readonly<Partial<Record<tensors.ScalarType, Type>>> = {
  Byte: Types.Byte,
  Int8: Types.SByte,
  Int16: Types.Int16,
  Int32: Types.Int32,
  Int64: Types.Int64,
  Float32: Types.Single,
  Float64: Types.Double,
  Bool: Types.Boolean,
};

function nameOf<Name extends string>(codes: Record<Name, number>, code: number): Name | undefined {
  return (Object.keys(codes) as Name[]).find((name) => codes[name] === code);
}

/** What a value of the ScalarType enumeration stands for. */
export function scalarTypeNamed(code: number): tensors.ScalarType {
  const name = nameOf(SCALAR_CODES, code);
  if (name !== undefined && name in ELEMENT_TYPES) return name as tensors.ScalarType;
  const hint = `the scalar types are ${Object.keys(ELEMENT_TYPES).join(', ')}`;
  throw new ShohinError('bad-scalar-type', `tensors of ${name ?? code} are not supported`, { hint });
}

export function scalarTypeCode(type: tensors.ScalarType): number {
  return SCALAR_CODES[type === 'UInt16' ? 'Int32' : type];
}

/** Only a name: tensors stay in the computer's own memory, and a model that is given a device runs on it. */
export interface DeviceValue {
  readonly type: keyof typeof DEVICE_CODES;
  readonly index: number;
}

export function deviceOf(code: number, index: number): DeviceValue {
  const type = nameOf(DEVICE_CODES, code);
  if (type === undefined) throw new ShohinError('bad-value', `${code} is not a type of device`);
  return { type, index };
}

export const Device: Type<DeviceValue> = defineClass<DeviceValue>({
  name: 'Device',
  namespace: 'TorchSharp',
  members: [
    { name: 'type', type: DeviceType, get: ({ type }) => DEVICE_CODES[type] },
    { name: 'index', type: Types.Int32 },
  ],
  is: (value) => Object.hasOwn(DEVICE_CODES, (value as DeviceValue | null)?.type ?? ''),
  toText: ({ type, index }) => `${type.toLowerCase()}${index < 0 ? '' : `:${index}`}`,
});

function hasShapeAndData(value: unknown): value is { shape: number[]; data: ArrayLike<number> } {
  const { shape, data } = Object(value) as Partial<TensorValue>;
  return Array.isArray(shape) && data?.length === tensors.sizeOf(shape);
}

function methodsOfTensor(): Method<TensorValue>[] {
  const method = (
    name: string,
    parameters: Type[],
    returns: Type,
    call: Method<TensorValue>['call'],
  ): Method<TensorValue> => ({ name, parameters, returns, call });
  return [
    method('argmax', [], Tensor, tensors.argmax),
    method('argmax', [Types.Int64], Tensor, tensors.argmax),
    method('argmin', [], Tensor, tensors.argmin),
    method('argmin', [Types.Int64], Tensor, tensors.argmin),
    method('sum', [], Tensor, tensors.sum),
    method('sum', [Types.Int64], Tensor, (tensor, axis: number) => tensors.sum(tensor, { axes: [axis] })),
    method('mean', [], Tensor, tensors.mean),
    method('flatten', [], Tensor, (tensor) => tensors.reshape(tensor, [tensor.data.length])),
    method('clone', [], Tensor, tensors.clone),
    method('dim', [], Types.Int64, ({ shape }) => shape.length),
    method('numel', [], Types.Int64, ({ data }) => data.length),
    method('size', [Types.Int32], Types.Int64, ({ shape }, axis: number) => shape[tensors.resolveAxis(axis, shape)]),
    method('ToDouble', [], Types.Double, tensors.item),
    method('ToSingle', [], Types.Single, (tensor) => Math.fround(tensors.item(tensor))),
    method('ToInt32', [], Types.Int32, (tensor) => tensors.item(tensors.convert(tensor, 'Int32'))),
    method('ToInt64', [], Types.Int64, (tensor) => tensors.item(tensors.convert(tensor, 'Int64'))),
  ];
}

export const Tensor: Type<TensorValue> = defineClass<TensorValue>({
  name: 'Tensor',
  namespace: 'TorchSharp',
  incomplete: true,
  members: [
    { name: 'shape', type: arrayOf(Types.Int64) },
    { name: 'dtype', type: ScalarType, get: (tensor) => scalarTypeCode(tensors.scalarTypeOf(tensor)) },
    { name: 'ndim', type: Types.Int64, get: ({ shape }) => shape.length },
    { name: 'Dimensions', type: Types.Int64, get: ({ shape }) => shape.length },
    { name: 'NumberOfElements', type: Types.Int64, get: ({ data }) => data.length },
  ],
  methods: methodsOfTensor,
  indexer: () => ({
    parameters: [Types.Int64],
    returns: Tensor,
    get: (tensor, place: number) => tensors.index(tensor, [place]),
  }),
  is: (value) => hasShapeAndData(value) && ArrayBuffer.isView(value.data),
  from: (value) => (hasShapeAndData(value) ? tensors.tensorOf(value.data, value.shape, 'Float64') : undefined),
  castTo: (to) =>
    isNumeric(to)
      ? chain((tensor) => tensors.item(tensor as TensorValue), explicitConverter(Types.Double, to)!)
      : undefined,
  toText: (tensor) => `[${tensor.shape.join('x')}], type = ${tensors.scalarTypeOf(tensor)}, device = cpu`,
});
