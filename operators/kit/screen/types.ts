import { defineClass, formatterOf, Types, type Type } from '../../../src/dotnet/index.js';
import {
  constructor,
  derived,
  equalityOperators,
  field,
  overload,
  sameFields,
} from '../../../src/dotnet/vectors/struct.js';

const { Double, Int32 } = Types;

export type TimeStepValue = { ElapsedTime: number; ElapsedRealTime: number };

/** A window as a workflow sees it. */
export interface WindowValue {
  readonly Width: number;
  readonly Height: number;
  readonly Title: string;
  /** In seconds, or 0 for an unlimited rate. */
  readonly TargetUpdatePeriod: number;
  readonly TargetRenderPeriod: number;
}

export interface FrameEventValue {
  readonly Sender: WindowValue | null;
  readonly EventArgs: { readonly Time: number };
  readonly TimeStep: TimeStepValue;
}

function drawingStruct(name: string, members: readonly string[]): Type<Record<string, number>> {
  return defineClass<Record<string, number>>({
    name,
    namespace: 'System.Drawing',
    valueType: true,
    incomplete: true,
    members: members.map((each) => ({ name: each, type: Int32 })),
    toText: (value) => `{${members.map((each) => `${each}=${value[each]}`).join(members[0] === 'X' ? ',' : ', ')}}`,
  });
}

export const DrawingPoint = drawingStruct('Point', ['X', 'Y']);
export const DrawingSize = drawingStruct('Size', ['Width', 'Height']);

export const NativeWindow = defineClass<WindowValue>({
  name: 'INativeWindow',
  namespace: 'OpenTK',
  incomplete: true,
  members: [
    { name: 'Width', type: Int32 },
    { name: 'Height', type: Int32 },
    { name: 'Title', type: Types.String },
    ...['Size', 'ClientSize'].map((name) => ({
      name,
      type: DrawingSize,
      get: ({ Width, Height }: WindowValue) => ({ Width, Height }),
      derived: true,
    })),
  ],
  toText: () => 'Bonsai.Shaders.ShaderWindow',
});

export const ShaderWindow = defineClass<WindowValue>({
  name: 'ShaderWindow',
  namespace: 'Bonsai.Shaders',
  base: NativeWindow,
  members: (['Update', 'Render'] as const).flatMap((beat) => [
    { name: `Target${beat}Period`, type: Double },
    derived<WindowValue>(
      `Target${beat}Frequency`,
      Double,
      ({ [`Target${beat}Period` as const]: period }) => period && 1 / period,
    ),
  ]),
});

/** An event of the window. */
export function windowEventOf(eventArguments: Type): Type {
  return defineClass({
    name: 'EventPattern',
    namespace: 'System.Reactive',
    args: [NativeWindow, eventArguments],
    members: { Sender: NativeWindow, EventArgs: eventArguments },
  });
}

export const PlainEvent = windowEventOf(defineClass({ name: 'EventArgs', namespace: 'System' }));

const STEP_FIELDS = ['ElapsedTime', 'ElapsedRealTime'];
const stepOf = (ElapsedTime: number, ElapsedRealTime: number): TimeStepValue => ({ ElapsedTime, ElapsedRealTime });
const stepSum =
  (sign: number) =>
  (a: TimeStepValue, b: TimeStepValue): TimeStepValue =>
    stepOf(a.ElapsedTime + sign * b.ElapsedTime, a.ElapsedRealTime + sign * b.ElapsedRealTime);

/** A program may give a step as its seconds, or leave out the measured time. */
function stepFrom(given: unknown): TimeStepValue | undefined {
  const { ElapsedTime = given, ElapsedRealTime = ElapsedTime } = Object(given) as Record<string, unknown>;
  const isStep = typeof ElapsedTime === 'number' && typeof ElapsedRealTime === 'number';
  return isStep ? stepOf(ElapsedTime, ElapsedRealTime) : undefined;
}

export const TimeStep: Type<TimeStepValue> = defineClass<TimeStepValue>({
  name: 'TimeStep',
  namespace: 'Bonsai.Shaders',
  valueType: true,
  members: STEP_FIELDS.map((name) => field(name, Double)),
  copy: (step) => ({ ...step }),
  from: stepFrom,
  constructors: [constructor([Double, Double], stepOf)],
  statics: () => ({ members: [{ name: 'Zero', type: TimeStep, get: () => stepOf(0, 0) }], methods: [] }),
  operators: () => [
    overload('Add', [TimeStep, TimeStep], TimeStep, stepSum(1)),
    overload('Subtract', [TimeStep, TimeStep], TimeStep, stepSum(-1)),
    ...equalityOperators(TimeStep, sameFields(STEP_FIELDS)),
  ],
  toText: (step) =>
    `{${Object.entries(step)
      .map(([name, seconds]) => `${name}: ${formatterOf(Double)(seconds)}`)
      .join(', ')}}`,
});

export const FrameEventArguments = defineClass({
  name: 'FrameEventArgs',
  namespace: 'OpenTK',
  members: { Time: Double },
});

export const frameEventOf = (Sender: WindowValue | null, nominal: number, measured: number): FrameEventValue => ({
  Sender,
  EventArgs: { Time: measured },
  TimeStep: stepOf(nominal, measured),
});

export const FrameEvent = defineClass<FrameEventValue>({
  name: 'FrameEvent',
  namespace: 'Bonsai.Shaders',
  base: windowEventOf(FrameEventArguments),
  members: { TimeStep },
  // A program need give only the time step.
  from(given) {
    const { Sender = null, TimeStep: written = given } = Object(given) as Partial<FrameEventValue>;
    const step = stepFrom(written);
    return step && frameEventOf(Sender, step.ElapsedTime, step.ElapsedRealTime);
  },
});
