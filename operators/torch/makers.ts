import { property } from '../../src/compiler/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { arange, convert, linspace, ones, parseTensor, type ScalarType, zeros } from '../../src/tensor/index.js';
import { Types } from '../../src/dotnet/index.js';
import { defineMaker } from '../kit/define-maker.js';
import { chosenType, counts, device, optionalScalarType, scalarType } from './properties.js';
import { Device, deviceOf, DeviceType, scalarTypeNamed, Tensor, type TensorValue } from '../kit/arrays/tensor.js';

const common = { Device: device, Type: optionalScalarType };
const filled = { Size: counts([0], 'The length of each axis.'), ...common };

const InitializeTorchDevice = defineMaker(
  'InitializeTorchDevice',
  'Names a device. A model that is given it runs there, or fails if the device is absent.',
  Device,
  {
    DeviceType: property(DeviceType, 0, 'The kind of device.'),
    DeviceIndex: property(Types.Int32, -1, 'Which device of that kind, or -1 for the usual one.'),
  },
  ({ DeviceType, DeviceIndex }) => deviceOf(DeviceType, DeviceIndex),
);

/** Text is kept as it is written until the tensor is made, since `Type` decides how it is read. */
function valuesAs(values: unknown, type: ScalarType): TensorValue {
  if (values === null || values === '')
    throw new ShohinError('bad-tensor', 'Values is not set', { hint: 'write [[1, 2], [3, 4]]' });
  return typeof values === 'string' ? parseTensor(values, type) : convert(values as TensorValue, type);
}

const asWritten = (text: string): TensorValue => text as never;

const CreateTensor = defineMaker(
  'CreateTensor',
  'Makes a tensor from values written as in Python.',
  Tensor,
  {
    Type: scalarType,
    Values: property(Tensor, null, 'The values, such as [[1, 2], [3, 4]].', {
      parse: asWritten,
      read: ({ text }) => asWritten(text),
    }),
    Device: device,
  },
  ({ Values, Type }) => valuesAs(Values, scalarTypeNamed(Type)),
);

const Zeros = defineMaker('Zeros', 'Makes a tensor of zeros.', Tensor, filled, ({ Size, Type }) =>
  zeros(Size, chosenType(Type)),
);

const Ones = defineMaker('Ones', 'Makes a tensor of ones.', Tensor, filled, ({ Size, Type }) =>
  ones(Size, chosenType(Type)),
);

const ARange = defineMaker(
  'ARange',
  'Makes a tensor that counts from Start up to, but not including, End.',
  Tensor,
  {
    Start: property(Types.Int32, 0, 'The first value.'),
    End: property(Types.Int32, 10, 'The value to stop before.'),
    Step: property(Types.Int32, 1, 'The step between values.'),
    ...common,
  },
  ({ Start, End, Step, Type }) => arange(Start, End, Step, chosenType(Type)),
);

const LinSpace = defineMaker(
  'LinSpace',
  'Makes a tensor of evenly spaced values, with both ends included.',
  Tensor,
  {
    Start: property(Types.Double, 0, 'The first value.'),
    End: property(Types.Double, 1, 'The last value.'),
    Count: property(Types.Int32, 10, 'How many values.'),
    ...common,
  },
  ({ Start, End, Count, Type }) => linspace(Start, End, Count, chosenType(Type)),
);

export const makers = [InitializeTorchDevice, CreateTensor, Zeros, Ones, { ...ARange, aliases: ['Arange'] }, LinSpace];
