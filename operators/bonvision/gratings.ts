import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { readValue } from '../../src/compiler/read-value.js';
import type { XmlElement } from '../../src/document/xml.js';
import { defineClass, formatterOf, isAssignable, listOf, nullableOf, Types } from '../../src/dotnet/index.js';
import { defer, fromIterable, map } from '../../src/runtime/index.js';
import { flattenItems } from '../../src/runtime/rx/flatten.js';
import { angle, toDegrees, toRadians } from './properties.js';

type Parameters = Record<string, number | null>;

const { Single } = Types;
const namespace = 'BonVision.Collections';
const format = formatterOf(Single);

const DEFAULTS = {
  Delay: property(Single, 0, 'Seconds before it appears.'),
  Duration: property(Single, 1, 'Seconds for which it is shown.'),
  Diameter: property(Single, 1, 'Its size.'),
  X: property(Single, 0, 'Its position along x.'),
  Y: property(Single, 0, 'Its position along y.'),
  Contrast: property(Single, 1, 'From 0 to 1.'),
  SpatialFrequency: property(Single, 10, 'Cycles per degree.'),
  TemporalFrequency: property(Single, 0, 'Cycles per second.'),
  Orientation: angle(0, 'Its angle'),
};
const NAMES = Object.keys(DEFAULTS) as (keyof typeof DEFAULTS)[];

function describe(name: string, value: number): string {
  return `${name}: ${name === 'Orientation' ? `${format(Math.fround(toDegrees(value)))}°` : format(value)}`;
}

export const GratingParameters = defineClass<Parameters>({
  name: 'GratingParameters',
  namespace,
  members: NAMES.map((name) => ({ name, type: nullableOf(Single) })),
  toText: (given) =>
    NAMES.flatMap((name) => (given[name] === null ? [] : describe(name, given[name]))).join(', ') ||
    'GratingParameters',
});

export const GratingTrial = defineClass<Record<string, number>>({
  name: 'GratingTrial',
  namespace,
  members: ['Id', ...NAMES].map((name) => ({ name, type: Single })),
  toText: (trial) => ['Id', ...NAMES].map((name) => `${name},${format(trial[name])}`).join(','),
});

function readParameters(element: XmlElement): Parameters {
  const { Orientation, ...others } = readValue(GratingParameters, element) as Parameters;
  return { ...others, Orientation: Orientation === null ? null : Math.fround(toRadians(Orientation)) };
}

const GratingsSpecification = defineOperator({
  name: 'GratingsSpecification',
  summary: 'Gives the parameters of a list of gratings: once, or for each element.',
  properties: {
    Trials: property(listOf(GratingParameters), [], 'The gratings.', {
      read: ({ children }) => children.map(readParameters),
    }),
  },
  inputs: [0, 1],
  output: GratingParameters,
  create: ([source], values, context) =>
    source === undefined ? fromIterable(context, () => values.Trials) : flattenItems(source, () => values.Trials),
});

const CreateGratingTrial = defineOperator({
  name: 'CreateGratingTrial',
  summary: "Makes a numbered trial of each element, with its own properties for the parameters that a grating's lack.",
  properties: DEFAULTS,
  inputs: 1,
  output: GratingTrial,
  build({ inputs: [input] }) {
    const hasParameters = isAssignable(input, GratingParameters);
    return {
      create: ([source], values) =>
        defer(() => {
          let count = 0;
          return map(source, (element) => {
            const given = hasParameters ? (element as Parameters) : {};
            return { Id: count++, ...Object.fromEntries(NAMES.map((name) => [name, given[name] ?? values[name]])) };
          });
        }),
    };
  },
});

export const gratingOperators: readonly OperatorDefinition[] = [GratingsSpecification, CreateGratingTrial];
