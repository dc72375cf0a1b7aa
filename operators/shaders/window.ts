import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { defineEnum, isAssignable, nullableOf, sameType, tupleOf, Types } from '../../src/dotnet/index.js';
import { Size } from '../../src/dotnet/vectors/opencv.js';
import { flow, map } from '../../src/runtime/index.js';
import { combineLatest, sample, take } from '../../src/runtime/rx/index.js';
import { looks } from '../kit/looks.js';
import { DEFAULT_WINDOW, type FrameWindow } from '../kit/screen/frame-window.js';
import { Screen } from '../kit/screen/screen.js';
import { FrameEvent, NativeWindow, PlainEvent, ShaderWindow, type WindowValue } from '../kit/screen/types.js';
import { warnUnseen, WindowPlan, type Beat } from '../kit/screen/window-plan.js';

const { Double, Int32, Single } = Types;
const { fround } = Math;

export const VSyncMode = defineEnum({ name: 'VSyncMode', namespace: 'OpenTK', members: ['Off', 'On', 'Adaptive'] });

const CreateWindow = defineOperator({
  name: 'CreateWindow',
  summary: 'Opens a window that keeps time and shows nothing. It closes when this node is unsubscribed.',
  properties: {
    Width: property(Int32, DEFAULT_WINDOW.Width, 'In pixels.'),
    Height: property(Int32, DEFAULT_WINDOW.Height, 'In pixels.'),
    Title: property(Types.String, null, "The window's title."),
    VSync: property(VSyncMode, 1, "Whether, with no rates given, updates follow the display's 60 a second."),
    TargetRenderFrequency: property(Double, DEFAULT_WINDOW.TargetRenderFrequency, 'Renders a second.'),
    TargetUpdateFrequency: property(nullableOf(Double), null, 'Updates a second: as many as renders if not set.'),
    ...looks('SwapSync ClearColor ClearMask CursorVisible Location WindowBorder WindowState DisplayDevice'),
    ...looks('RenderState GraphicsMode'),
  },
  inputs: 0,
  output: ShaderWindow,
  build(node) {
    WindowPlan.of(node).hasWindow = true;
    return {
      create: (_, properties, context) =>
        flow((out) => {
          const screen = Screen.of(context);
          const announce = (window: FrameWindow): void => {
            out.listen(screen.closings, { next: (closed) => closed === window && out.complete() });
            // By the clock, so that the end of the run does not pass for a user's closing of the window.
            out.add(() => void context.clock.at(context.clock.elapsedTicks, () => screen.close(window)));
            out.next(window.value);
          };
          warnUnseen(context);
          // A real window takes long enough to open for the rest of the workflow to be listening.
          context.trampoline.schedule(() => {
            if (!out.closed) screen.open({ ...properties, VSync: properties.VSync !== 0 }, context, announce);
            return false;
          });
        }),
    };
  },
});

const WindowClosed = defineOperator({
  name: 'WindowClosed',
  summary: 'Gives an event when the window closes, and completes.',
  inputs: 0,
  output: PlainEvent,
  create: (_, __, context) =>
    map(take(Screen.of(context).closings, 1), ({ value }) => ({ Sender: value, EventArgs: {} })),
});

function frameOperators(beat: Beat, name: string): OperatorDefinition[] {
  const sampler = (prefix: string, summary: string, repeats: boolean): OperatorDefinition =>
    defineOperator({
      name: `${prefix}On${name}`,
      summary,
      inputs: 1,
      build(node) {
        const plan = WindowPlan.of(node);
        return {
          create([source], _, context) {
            const frames = plan.frames(beat, context);
            const held = repeats ? map(combineLatest([source, frames]), (pair) => (pair as unknown[])[0]) : source;
            return flow((out) => {
              // It is the first to hear that the frames end, so that what is held then is dropped.
              out.listen(frames, { next: () => undefined });
              out.listen(sample(held, frames), {});
            });
          },
        };
      },
    });
  return [
    defineOperator({
      name,
      summary: `Gives an event for each ${beat} of the window.`,
      inputs: 0,
      output: FrameEvent,
      build(node) {
        const plan = WindowPlan.of(node);
        return { create: (_, __, context) => plan.frames(beat, context) };
      },
    }),
    sampler('Sample', `Gives the newest element, once, on the next ${beat}.`, false),
    sampler('Latest', `Gives the newest element on every ${beat}.`, true),
  ];
}

type Extent = Pick<WindowValue, 'Width' | 'Height'>;

function aspectOf({ Width, Height }: Extent = DEFAULT_WINDOW, part: Extent = { Width: 1, Height: 1 }): number {
  return fround(fround(part.Width * Width) / fround(part.Height * Height));
}

const AspectRatio = defineOperator({
  name: 'AspectRatio',
  summary: "Gives the width over the height of a size, or else of the window's viewport.",
  inputs: 1,
  output: Single,
  build(node) {
    const [input] = node.inputs;
    const plan = WindowPlan.of(node);
    if (sameType(input, Size) || isAssignable(input, tupleOf([Single, Single]))) {
      return {
        transform(size) {
          const [width, height] = Object.values(size as Record<string, number>).map(fround);
          return fround(width / height);
        },
      };
    }
    if (isAssignable(input, NativeWindow)) return { transform: (window) => aspectOf(window as WindowValue) };
    return {
      create: ([source], _, context) =>
        plan.whileOpen(context, (screen) => map(source, () => aspectOf(screen.window?.value, screen.window?.viewport))),
    };
  },
});

export const windowOperators: readonly OperatorDefinition[] = [
  ...[CreateWindow, WindowClosed, AspectRatio],
  ...frameOperators('update', 'UpdateFrame'),
  ...frameOperators('render', 'RenderFrame'),
];
