import { defineOperator, property, type OperatorDefinition, type Property } from '../../src/compiler/index.js';
import { nullableOf, parseText, Types } from '../../src/dotnet/index.js';
import { Point3d, type Structure } from '../../src/dotnet/vectors/opencv.js';
import { flow } from '../../src/runtime/index.js';
import { currentValue } from '../kit/current-value.js';

const { Single } = Types;
const { fround, PI } = Math;

export const toRadians = (degrees: number): number => degrees * (PI / 180);
export const toDegrees = (radians: number): number => radians * (180 / PI);

export function angle(radians: number, description: string): Property<number> {
  return property(Single, radians, `${description}, in degrees. A mapping sets it in radians.`, {
    parse: (text) => parseText(Single, text.replace(/°+$/, '')) as number,
    unit: { toOwn: (given) => fround(toRadians(given)), toGiven: (own) => fround(toDegrees(own)) },
  });
}

const eachAxis =
  (convert: (angle: number) => number) =>
  ({ X, Y, Z }: Structure): Structure => ({ X: convert(X), Y: convert(Y), Z: convert(Z) });

const rotation = property(Point3d, { X: 0, Y: 0, Z: 0 }, 'The angles, in degrees. A mapping sets them in radians.', {
  unit: { toOwn: eachAxis(toRadians), toGiven: eachAxis(toDegrees) },
});

const WHEN = 'at once and whenever it is set, never completing; or once for each element of its input';

function source(name: string, what: string, Value: Property): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives ${what} in radians: ${WHEN}.`,
    properties: { Value },
    inputs: [0, 1],
    output: Value.type,
    build: ({ inputs }) =>
      inputs.length > 0
        ? { transform: (_, values) => values.Value }
        : { create: (_, values, context) => currentValue('Value', values, context) },
  });
}

/** What HasValue gives a property that has none. */
const FIRST_VALUE = 0.5;

const OptionalFloatProperty = defineOperator({
  name: 'OptionalFloatProperty',
  summary: `Gives a Single or null: ${WHEN}.`,
  properties: {
    Value: property(nullableOf(Single), null, 'The value.', { implies: (value) => ({ HasValue: value !== null }) }),
    HasValue: property(Types.Boolean, false, `False makes it null, and true turns null into ${FIRST_VALUE}.`, {
      implies: (has) => (has ? {} : { Value: null }),
    }),
  },
  inputs: [0, 1],
  output: nullableOf(Single),
  build({ inputs }) {
    const valueOf = ({ Value, HasValue }: { Value: number | null; HasValue: boolean }): number | null =>
      Value ?? (HasValue ? FIRST_VALUE : null);
    if (inputs.length > 0) return { transform: (_, values) => valueOf(values) };
    return {
      create: (_, values, context) =>
        flow((out) => {
          out.next(valueOf(values));
          // The null that HasValue leaves behind is not announced.
          out.listen(context.changes('Value'), {
            next: (value) => (value !== null || values.HasValue) && out.next(value),
          });
        }),
    };
  },
});

export const propertySources: readonly OperatorDefinition[] = [
  source('AngleProperty', 'an angle', angle(0, 'The angle')),
  // BonVision's own default is 90 radians.
  source('FieldOfViewProperty', 'a field of view', angle(90, 'The field of view')),
  source('RotationProperty', 'an angle about each axis', rotation),
  OptionalFloatProperty,
];
