import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { map } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { outOfRange } from '../../src/dotnet/faults.js';
import { defineClass, elementsOf, enumerableOf, tupleOf, Types } from '../../src/dotnet/index.js';
import { akima, linear, monotoneCubic, naturalCubic, step, type Fit, type Interpolation } from './splines.js';

type Point = [x: number, y: number];

const { Double } = Types;

const READINGS: Readonly<Record<keyof Interpolation, string>> = {
  Interpolate: 'the value of an interpolation at',
  Differentiate: 'the slope of an interpolation at',
  Differentiate2: 'the second derivative of an interpolation at',
  Integrate: 'the area under an interpolation from its first point to',
};
const READING_NAMES = Object.keys(READINGS) as (keyof Interpolation)[];

export const InterpolationType = defineClass<Interpolation>({
  name: 'IInterpolation',
  namespace: 'MathNet.Numerics.Interpolation',
  methods: READING_NAMES.map((name) => ({
    name,
    parameters: [Double],
    returns: Double,
    call: (curve, at: number) => curve[name](at),
  })),
  is: (given) => typeof (given as Interpolation).Interpolate === 'function',
});

function zipped(columns: unknown[]): Point[] {
  const [x, y] = columns.map((column) => [...elementsOf(column)] as number[]);
  if (x.length !== y.length) outOfRange(`there are ${x.length} points but ${y.length} values`);
  return x.map((at, index) => [at, y[index]]);
}

function creator(name: string, what: string, fit: Fit): OperatorDefinition {
  return defineOperator({
    name: `Create${name}`,
    summary: `Makes ${what} through each list of pairs (x, y), or each pair of lists.`,
    kind: 'transform',
    inputs: 1,
    build(node) {
      const [input] = node.inputs;
      const hasColumns = input.kind === 'tuple';
      const numbers = enumerableOf(Double);
      node.convertInput(0, hasColumns ? tupleOf([numbers, numbers]) : enumerableOf(tupleOf([Double, Double])));
      return {
        output: InterpolationType,
        transform(given) {
          const points = hasColumns ? zipped(given as unknown[]) : ([...elementsOf(given)] as Point[]);
          points.sort(([a], [b]) => a - b);
          return fit(
            points.map(([x]) => x),
            points.map(([, y]) => y),
          );
        },
      };
    },
  });
}

function reader(name: keyof Interpolation): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives ${READINGS[name]} each number.`,
    kind: 'transform',
    properties: { Interpolation: property(InterpolationType, null, 'The curve, from a mapping.', { saved: false }) },
    inputs: 1,
    accepts: [Double],
    output: Double,
    create([source], { Interpolation: curve }) {
      if (curve !== null) return map(source, (at) => curve[name](at as number));
      throw new ShohinError('missing-property', 'Interpolation is not set', {
        hint: 'it is read once, when the node starts, so its mapping must give a value at once',
      });
    },
  });
}

export const interpolationOperators = [
  creator('Linear', 'straight lines', linear),
  creator('Step', 'steps', step),
  creator('CubicSpline', 'a natural cubic spline', naturalCubic),
  creator('CubicSplineRobust', 'an Akima spline', akima),
  creator('CubicSplineMonotone', 'a cubic spline that never overshoots', monotoneCubic),
  ...READING_NAMES.map(reader),
];
