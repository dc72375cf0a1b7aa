import type { Observable } from 'rxjs';
import { defineOperator, property, type OperatorDefinition, type Properties } from '../../src/compiler/index.js';
import {
  defineClass,
  elementIndexOf,
  isAssignable,
  nullableOf,
  TimeSpan,
  TICKS,
  Types,
} from '../../src/dotnet/index.js';
import { defer, flow, just, map, type OperatorContext } from '../../src/runtime/index.js';
import { filter, mergeMap, switchMap, take } from '../../src/runtime/rx/index.js';
import { looks } from '../kit/looks.js';
import { WindowPlan } from '../kit/screen/window-plan.js';
import { ticks } from './timer.js';

/** A texture has no pixels here: only a name, by which a test can tell what was bound. */
export class TextureValue {
  readonly Id: number;

  constructor(
    readonly name: string,
    context: OperatorContext,
    /** How many frames it has, where the workflow says so. */
    readonly frameCount: number | null = null,
  ) {
    this.Id = ++context.shared(TextureValue, () => ({ made: 0 })).made;
  }
}

export const Texture = defineClass<TextureValue>({
  name: 'Texture',
  namespace: 'Bonsai.Shaders',
  disposable: true,
  members: { Id: Types.Int32 },
});

/** The textures that TextureResources has declared in a run, by name. */
export const namedTextures = (context: OperatorContext): Map<string, TextureValue> =>
  context.shared(namedTextures, () => new Map());

const SAMPLING = 'InternalFormat WrapS WrapT MinFilter MagFilter';
const CLEARING = 'RenderState ClearColor ClearMask';

function making(name: string, summary: string, properties: string, every: number): OperatorDefinition {
  return defineOperator({
    name,
    summary,
    properties: looks(properties),
    inputs: 1,
    output: Texture,
    build(node) {
      const plan = WindowPlan.of(node);
      const isLast = (): (() => boolean) => {
        let count = 0;
        return () => ++count % every === 0;
      };
      return {
        create: ([source], _, context) =>
          defer(() => {
            const texture = new TextureValue(name, context);
            return plan.whileOpen(context, () => map(filter(source, isLast), () => texture));
          }),
      };
    },
  });
}

function loading(name: string, what: string, more: Properties): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives a texture for ${what} on the next update: once, or for each element. The file is not read.`,
    properties: {
      FileName: property(Types.String, '', 'The file.', { path: true }),
      ...looks(`Width Height FlipMode ${SAMPLING}`),
      ...more,
    },
    inputs: [0, 1],
    output: Texture,
    build(node) {
      const plan = WindowPlan.of(node);
      return {
        create([source = just(null)], values: Readonly<Record<string, unknown>>, context) {
          const ready: Observable<unknown> = plan.screen(context).expectsWindow
            ? take(plan.frames('update', context), 1)
            : just(null);
          const load = (): Observable<unknown> => {
            const texture = new TextureValue(String(values.FileName), context, values.FrameCount as number | undefined);
            return map(ready, () => texture);
          };
          return mergeMap(source, load);
        },
      };
    },
  });
}

const FRAMES = {
  FrameCount: property(nullableOf(Types.Int32), null, 'How many frames to take.'),
  ...looks('StartPosition'),
};

/** For a video whose own rate is in its file. */
const ASSUMED_RATE = 30;

const PlayTextureSequence = defineOperator({
  name: 'PlayTextureSequence',
  summary: "Gives a video's frames with their numbers. The file is not read, so it ends only at a FrameCount.",
  properties: {
    TextureName: property(Types.String, '', 'The video, unless the input gives it.'),
    PlaybackRate: property(Types.Double, 0, `Frames a second: ${ASSUMED_RATE} if zero.`),
    Loop: property(Types.Boolean, false, 'Whether to start again at the end.'),
  },
  inputs: [0, 1],
  output: elementIndexOf(Texture),
  build(node) {
    const plan = WindowPlan.of(node);
    const isGiven = node.inputs.length > 0 && isAssignable(node.inputs[0], Texture);
    return {
      create: ([source = just(null)], values, context) =>
        switchMap(source, (element) =>
          plan.whileOpen(context, () => {
            const { PlaybackRate, Loop } = values;
            const TextureName = values.TextureName ?? '';
            const { name, frameCount } = (isGiven
              ? (element as TextureValue)
              : namedTextures(context).get(TextureName)) ?? { name: TextureName, frameCount: null };
            if (frameCount === null)
              context.warn(`the video ${name} is not read, so it never ends`, 'give it a FrameCount');
            if (!(PlaybackRate > 0))
              context.warn(
                `the video ${name} is not read, so it plays at ${ASSUMED_RATE} frames a second`,
                'give a PlaybackRate',
              );
            const period = TimeSpan.fromTicks(
              Math.trunc(TICKS.second / (PlaybackRate > 0 ? PlaybackRate : ASSUMED_RATE)),
            );
            const length = frameCount ?? Infinity;
            return flow((out) => {
              const next = (count: number): void => {
                if (count >= length && !(Loop && length > 0)) return out.complete();
                const Index = count % length;
                out.next({ Index, Value: new TextureValue(`${name}[${Index}]`, context) });
              };
              out.listen(ticks(plan, context, TimeSpan.zero, period), { next });
            });
          }),
        ),
    };
  },
});

export const textureOperators: readonly OperatorDefinition[] = [
  making(
    'RenderTexture',
    'Gives a texture of what has been drawn, for each element.',
    `${CLEARING} Width Height ${SAMPLING}`,
    1,
  ),
  making(
    'RenderCubemap',
    'Gives a cube of what has been drawn, for every sixth element.',
    `${CLEARING} FaceSize InternalFormat MinFilter MagFilter`,
    6,
  ),
  making('StoreImage', 'Gives a texture for each image.', SAMPLING, 1),
  loading('LoadImage', 'an image', looks('ColorType')),
  loading('LoadImageSequence', 'a series of images', FRAMES),
  loading('LoadVideo', 'a video', { ...FRAMES, ...looks('BufferLength') }),
  PlayTextureSequence,
];
