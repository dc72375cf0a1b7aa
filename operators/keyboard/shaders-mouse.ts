import {
  defineOperator,
  property,
  type OperatorDefinition,
  type Properties,
  type ValuesOf,
} from '../../src/compiler/index.js';
import {
  defineClass,
  defineEnum,
  method,
  nullableOf,
  requireMember,
  Types,
  type Type,
} from '../../src/dotnet/index.js';
import { Vector2 } from '../../src/dotnet/vectors/opentk.js';
import { derived } from '../../src/dotnet/vectors/struct.js';
import { Mouse, MOUSE_BUTTONS, type MouseEvent } from '../kit/keyboard/mouse.js';
import { DEFAULT_WINDOW } from '../kit/screen/frame-window.js';
import { Screen } from '../kit/screen/screen.js';
import { DrawingPoint, PlainEvent, windowEventOf } from '../kit/screen/types.js';
import { polling } from './polling.js';

const { Boolean: Bool, Int32, Single } = Types;
const { fround } = Math;
const namespace = 'OpenTK.Input';

const MouseButton = defineEnum({
  name: 'MouseButton',
  namespace,
  members: [...MOUSE_BUTTONS, ...Array.from({ length: 9 }, (_, at) => `Button${at + 1}`), 'LastButton'],
});
const ButtonState = defineEnum({ name: 'ButtonState', namespace, members: ['Released', 'Pressed'] });

type State = Readonly<Record<string, number>>;

const BUTTON_MEMBERS = [...MOUSE_BUTTONS.map((name) => `${name}Button`), 'XButton1', 'XButton2'];
const isDown = (state: State, button: number): boolean => state[BUTTON_MEMBERS[button]] === 1;

const MouseState = defineClass<State>({
  name: 'MouseState',
  namespace,
  valueType: true,
  incomplete: true,
  members: [
    ...['X', 'Y', 'Wheel'].map((name) => ({ name, type: Int32 })),
    ...BUTTON_MEMBERS.map((name) => ({ name, type: ButtonState })),
    derived<State>('WheelPrecise', Single, ({ Wheel }) => Wheel),
    derived<State>('ScrollWheelValue', Int32, ({ Wheel }) => Wheel),
    derived<State>('IsAnyButtonDown', Bool, (state) => BUTTON_MEMBERS.some((name) => state[name] === 1)),
    derived('IsConnected', Bool, () => true),
  ],
  methods: [
    method('IsButtonDown', [MouseButton], Bool, isDown),
    method('IsButtonUp', [MouseButton], Bool, (state: State, button: number) => !isDown(state, button)),
  ],
  indexer: { parameters: [MouseButton], returns: Bool, get: isDown },
});

function stateOf({ x: X, y: Y, wheel: Wheel, held }: Mouse): State {
  const buttons = BUTTON_MEMBERS.map((name, at) => [name, Number(held.has(MOUSE_BUTTONS[at]))]);
  return { X, Y, Wheel, ...Object.fromEntries(buttons) };
}

const MouseEventArguments = defineClass<State>({
  name: 'MouseEventArgs',
  namespace,
  members: [
    ...['X', 'Y'].map((name) => ({ name, type: Int32 })),
    derived<State>('Position', DrawingPoint, ({ X, Y }) => ({ X, Y })),
    { name: 'Mouse', type: MouseState },
  ],
});

const argumentsOf = (name: string, members: Record<string, Type>): Type =>
  defineClass({ name, namespace, base: MouseEventArguments, members });

const MoveArguments = argumentsOf('MouseMoveEventArgs', { XDelta: Int32, YDelta: Int32 });
const ButtonArguments = argumentsOf('MouseButtonEventArgs', { Button: MouseButton, IsPressed: Bool });
const WheelArguments = argumentsOf('MouseWheelEventArgs', {
  Value: Int32,
  Delta: Int32,
  ValuePrecise: Single,
  DeltaPrecise: Single,
});

function mouseEvents<Definitions extends Properties>(
  name: string,
  when: string,
  output: Type,
  properties: Definitions,
  select: (event: MouseEvent, mouse: Mouse, values: ValuesOf<Definitions>, screen: Screen) => object | undefined,
): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives an event each time that ${when}.`,
    properties,
    inputs: 0,
    output,
    create(_, values, context) {
      const [mouse, screen] = [Mouse.of(context), Screen.of(context)];
      const events = mouse.watch(context, (event) => {
        const own = select(event, mouse, values, screen);
        const shared = output === PlainEvent ? {} : { X: mouse.x, Y: mouse.y, Mouse: stateOf(mouse) };
        return own && { Sender: screen.window?.value ?? null, EventArgs: { ...shared, ...own } };
      });
      return screen.untilClosed(events);
    },
  });
}

function buttonEvents(name: string, action: string, kind: 'down' | 'up'): OperatorDefinition {
  const properties = { Button: property(nullableOf(MouseButton), null, 'The button to accept: any if not set.') };
  return mouseEvents(
    name,
    `a mouse button is ${action}`,
    windowEventOf(ButtonArguments),
    properties,
    (event, _, wanted) => {
      if (event.kind !== kind) return undefined;
      const Button = MOUSE_BUTTONS.indexOf(event.button);
      return (wanted.Button ?? Button) === Button ? { Button, IsPressed: kind === 'down' } : undefined;
    },
  );
}

function crossings(name: string, action: string, endsInside: boolean): OperatorDefinition {
  return mouseEvents(name, `the pointer ${action} the window`, PlainEvent, {}, (event, { x, y }, _, { window }) => {
    const { Width, Height } = window?.value ?? DEFAULT_WINDOW;
    const isInside = (across: number, down: number): boolean =>
      across >= 0 && across < Width && down >= 0 && down < Height;
    const crosses =
      event.kind === 'move' && isInside(x, y) === endsInside && isInside(x - event.dx, y - event.dy) !== endsInside;
    return crosses ? {} : undefined;
  });
}

const NormalizedDeviceCoordinates = defineOperator({
  name: 'NormalizedDeviceCoordinates',
  summary: "Gives each mouse event's position, from -1 at the window's left and bottom to 1 at its right and top.",
  inputs: 1,
  output: Vector2,
  build({ inputs: [input] }) {
    const eventArguments = requireMember(input, 'EventArgs');
    const [x, y] = ['X', 'Y'].map((name) => requireMember(eventArguments.type, name));
    return {
      transform(event, _, context) {
        const { Width, Height } = Screen.of(context).window?.value ?? DEFAULT_WINDOW;
        const [across, down] = [x, y].map(({ get }) => Number(get(eventArguments.get(event))));
        return { X: fround(fround((2 * across) / Width) - 1), Y: fround(1 - fround((2 * down) / Height)) };
      },
    };
  },
});

const pointer = (name: string, properties: Properties): OperatorDefinition =>
  polling(name, "the mouse's position and buttons", MouseState, properties, (context) => {
    const mouse = Mouse.of(context);
    mouse.warnIfStill(context);
    return stateOf(mouse);
  });

export const shadersMouseOperators: readonly OperatorDefinition[] = [
  mouseEvents('MouseMove', 'the pointer moves', windowEventOf(MoveArguments), {}, (event) =>
    event.kind === 'move' ? { XDelta: event.dx, YDelta: event.dy } : undefined,
  ),
  mouseEvents('MouseWheel', 'the wheel turns', windowEventOf(WheelArguments), {}, (event, { wheel }) =>
    event.kind === 'wheel'
      ? { Value: wheel, Delta: event.notches, ValuePrecise: wheel, DeltaPrecise: event.notches }
      : undefined,
  ),
  buttonEvents('MouseDown', 'pressed', 'down'),
  buttonEvents('MouseUp', 'released', 'up'),
  crossings('MouseEnter', 'enters', true),
  crossings('MouseLeave', 'leaves', false),
  NormalizedDeviceCoordinates,
  pointer('Mouse', { Index: property(nullableOf(Int32), null, 'Has no effect: there is one mouse.') }),
  pointer('MouseCursor', {}),
];

export const shadersMouseTypes: readonly Type[] = [
  MouseButton,
  ButtonState,
  MouseState,
  MouseEventArguments,
  MoveArguments,
  ButtonArguments,
  WheelArguments,
];
