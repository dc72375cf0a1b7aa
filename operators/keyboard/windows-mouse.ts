import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { defineEnum, Types } from '../../src/dotnet/index.js';
import { Point } from '../../src/dotnet/vectors/opencv.js';
import { Mouse } from '../kit/keyboard/mouse.js';

const BUTTONS = { None: 0, Left: 1 << 20, Right: 1 << 21, Middle: 1 << 22, XButton1: 1 << 23, XButton2: 1 << 24 };
/** Windows reports one notch of the wheel as this. */
const WHEEL_DELTA = 120;

export const MouseButtons = defineEnum({
  name: 'MouseButtons',
  namespace: 'System.Windows.Forms',
  members: BUTTONS,
  flags: true,
});

function buttonEvents(name: string, action: string, kind: 'down' | 'up'): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives each mouse button that is ${action}.`,
    properties: { Filter: property(MouseButtons, 0, 'The button to accept: any if None.') },
    inputs: 0,
    output: MouseButtons,
    create: (_, properties, context) =>
      Mouse.of(context).watch(context, (event) => {
        const button = event.kind === kind ? BUTTONS[event.button] : undefined;
        return properties.Filter === 0 || properties.Filter === button ? button : undefined;
      }),
  });
}

const MouseMove = defineOperator({
  name: 'MouseMove',
  summary: "Gives the pointer's position on the screen each time that it moves.",
  inputs: 0,
  output: Point,
  create(_, __, context) {
    const mouse = Mouse.of(context);
    return mouse.watch(context, ({ kind }) => (kind === 'move' ? { X: mouse.x, Y: mouse.y } : undefined));
  },
});

const MouseWheel = defineOperator({
  name: 'MouseWheel',
  summary: 'Gives each turn of the mouse wheel, at 120 for a notch.',
  inputs: 0,
  output: Types.Int32,
  create: (_, __, context) =>
    Mouse.of(context).watch(context, (event) => (event.kind === 'wheel' ? event.notches * WHEEL_DELTA : undefined)),
});

export const mouseOperators = [
  MouseMove,
  MouseWheel,
  buttonEvents('MouseButtonDown', 'pressed', 'down'),
  buttonEvents('MouseButtonUp', 'released', 'up'),
];
