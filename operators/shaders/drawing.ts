import {
  defineOperator,
  property,
  type OperatorDefinition,
  type Properties,
  type Property,
  type ValuesOf,
} from '../../src/compiler/index.js';
import { isAssignable, isDynamic, nullableOf, Types } from '../../src/dotnet/index.js';
import { map, type OperatorContext } from '../../src/runtime/index.js';
import { looks } from '../kit/looks.js';
import type { Screen } from '../kit/screen/screen.js';
import { NativeWindow } from '../kit/screen/types.js';
import { WindowPlan } from '../kit/screen/window-plan.js';
import { ResourceList } from './resources.js';
import { TextureValue } from './textures.js';

type Act<Definitions extends Properties> = (
  screen: Screen,
  properties: ValuesOf<Definitions>,
  element: unknown,
  context: OperatorContext,
) => void;

const UNSEEN = 'Nothing is shown, and its input is passed on.';

function drawing<Definitions extends Properties>(
  name: string,
  what: string,
  properties: Definitions,
  act?: Act<Definitions>,
): OperatorDefinition {
  return defineOperator({
    name,
    summary: `${what} ${UNSEEN}`,
    kind: 'sink',
    properties,
    inputs: 1,
    build(node) {
      const plan = WindowPlan.of(node);
      return {
        create: ([source], values, context) =>
          plan.whileOpen(context, (screen) =>
            act === undefined ? source : map(source, (element) => (act(screen, values, element, context), element)),
          ),
      };
    },
  });
}

const ShaderName = property(Types.String, '', 'The shader.');
const MeshName = property(Types.String, '', 'The mesh.');
const SceneName = property(Types.String, '', 'The scene.');
const fraction = (value: number, what: string): Property<number> =>
  property(Types.Single, value, `${what}, as a fraction of the window.`);
const AREA = {
  ...{ X: fraction(0, 'Its left edge'), Y: fraction(0, 'Its bottom edge') },
  ...{ Width: fraction(1, 'Its width'), Height: fraction(1, 'Its height') },
};

function drawCall(name: string, what: string, more: Properties): OperatorDefinition {
  return drawing<Properties>(name, what, { ShaderName, ...more }, ({ painter }, values, _, context) =>
    painter?.draw((values.ShaderName as string | null) ?? '', (values.MeshName as string | undefined) || null, context),
  );
}

const UpdateUniform = drawing(
  'UpdateUniform',
  'Sets a variable of a shader.',
  { UniformName: property(Types.String, '', 'The variable.'), ShaderName },
  ({ painter }, values, element) => painter?.setUniform(values.ShaderName ?? '', values.UniformName ?? '', element),
);

const BindTexture = drawing(
  'BindTexture',
  "Gives a shader the named texture, or else its input's.",
  {
    TextureSlot: property(Types.Dynamic, 'Texture0', 'The slot that it goes in.'),
    ShaderName,
    TextureName: property(Types.String, '', 'The texture.'),
    Index: property(nullableOf(Types.Int32), null, 'The frame, of a texture that has several.'),
    ...looks('TextureTarget'),
  },
  ({ painter }, { TextureSlot, ShaderName: shader, TextureName, Index }, element) => {
    if (painter === undefined) return;
    const name = TextureName || (element instanceof TextureValue ? element.name : undefined);
    if (name === undefined && element !== null) return;
    painter.bindTexture(
      shader ?? '',
      String(TextureSlot),
      name === undefined ? null : Index === null ? name : `${name}[${Index}]`,
    );
  },
);

const UpdateViewportState = drawing(
  'UpdateViewportState',
  'Chooses the part of the window to draw in.',
  AREA,
  ({ window }, { Width, Height }) => {
    if (window !== undefined) window.viewport = { Width, Height };
  },
);

const UpdateRenderState = defineOperator({
  name: 'UpdateRenderState',
  summary: `Changes how things are drawn. ${UNSEEN}`,
  kind: 'sink',
  properties: looks('RenderState'),
  inputs: 1,
  build(node) {
    const plan = WindowPlan.of(node);
    // These come from CreateWindow, which would never start if this waited for its window.
    if ([NativeWindow, ResourceList].some((type) => isDynamic(node.inputs[0]) || isAssignable(node.inputs[0], type))) {
      return { transform: (element) => element };
    }
    return { create: ([source], _, context) => plan.whileOpen(context, () => source) };
  },
});

export const drawingOperators: readonly OperatorDefinition[] = [
  ...[UpdateUniform, BindTexture, UpdateViewportState, UpdateRenderState],
  drawCall('DrawMesh', 'Draws a mesh with a shader.', { MeshName }),
  drawCall('DrawShader', 'Draws a mesh with a shader.', { MeshName }),
  drawCall('DrawMeshInstanced', 'Draws a mesh many times.', { MeshName, ...looks('Usage InstanceAttributes') }),
  drawCall('DrawMeshAggregate', 'Draws several meshes as one.', looks('MeshNames')),
  drawCall('DrawArrays', "Draws its input's vertices.", looks('DrawMode Usage VertexAttributes')),
  drawing('UpdateTexture', 'Puts an image in a texture.', looks('TextureName TextureTarget InternalFormat')),
  drawing('UpdateVertexBuffer', 'Gives a mesh new vertices.', looks('MeshName DrawMode Usage VertexAttributes')),
  drawing('UpdateClearColorState', 'Sets the background.', looks('ClearColor')),
  drawing('UpdateScissorState', 'Chooses the part of the window that can change.', AREA),
  drawing('DrawFramebuffer', 'Draws into textures.', looks('RenderState FramebufferAttachments')),
  drawing('DispatchCompute', 'Runs a compute shader.', looks('ShaderName WorkGroups')),
  drawing('DispatchShaderQueue', 'Does what a shader has waiting.', looks('ShaderName')),
];

export const sceneOperators: readonly OperatorDefinition[] = [
  drawing('DrawScene', 'Draws a scene.', { SceneName }, ({ painter }, values, _, context) =>
    painter?.draw(values.SceneName ?? '', null, context),
  ),
  ...(
    [
      ['UpdateViewMatrix', 'view', 'CameraName'],
      ['UpdateProjectionMatrix', 'projection', 'CameraName'],
    ] as const
  ).map(([name, uniform, more]) =>
    drawing(name, `Sets a scene's ${uniform} matrix.`, { SceneName, ...looks(more) }, ({ painter }, values, matrix) =>
      painter?.setUniform(values.SceneName ?? '', uniform, matrix),
    ),
  ),
  drawing('UpdateTransform', 'Moves a part of a scene.', looks('SceneName NodeName')),
];
