import { defineOperator, property, type OperatorDefinition, type Properties } from '../../src/compiler/index.js';
import { readValue } from '../../src/compiler/read-value.js';
import { childOf, instanceAttribute, type XmlElement } from '../../src/document/xml.js';
import { defineClass, nullableOf, Types, unit, type Type } from '../../src/dotnet/index.js';
import { Vector2, Vector3, Vector4 } from '../../src/dotnet/vectors/opentk.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { Handle } from '../kit/handle.js';
import { looks } from '../kit/looks.js';
import { Screen, type ShaderDeclaration } from '../kit/screen/screen.js';
import { namedTextures, TextureValue } from './textures.js';

export const ResourceList = defineClass({
  name: 'ResourceConfigurationCollection',
  namespace: 'Bonsai.Resources',
  incomplete: true,
});

const UNIFORM_TYPES = new Map<string, Type>([
  ['FloatUniform', Types.Single],
  ['Vec2Uniform', Vector2],
  ['Vec3Uniform', Vector3],
  ['Vec4Uniform', Vector4],
]);

const kindOf = (element: XmlElement): string => instanceAttribute(element, 'type')?.replace(/^.*:/, '') ?? '';
const nameOf = (element: XmlElement): string => childOf(element, 'Name')?.text ?? '';

function readShader(element: XmlElement): ShaderDeclaration {
  const uniforms = (childOf(element, 'ShaderUniforms')?.children ?? []).flatMap((uniform) => {
    const [type, value] = [UNIFORM_TYPES.get(kindOf(uniform)), childOf(uniform, 'Value')];
    return type && value ? [[nameOf(uniform), readValue(type, value)]] : [];
  });
  const mesh = kindOf(element) === 'ViewportEffect' ? 'Viewport' : childOf(element, 'MeshName')?.text || undefined;
  return { name: nameOf(element), mesh, uniforms: Object.fromEntries(uniforms) };
}

function readTexture(element: XmlElement): { name: string; frameCount: number | null } {
  const count = childOf(element, 'FrameCount');
  return {
    name: nameOf(element),
    frameCount: count ? (readValue(nullableOf(Types.Int32), count) as number | null) : null,
  };
}

function resources<Entry>(
  name: string,
  list: string,
  read: (element: XmlElement) => Entry,
  declare?: (entry: Entry, context: OperatorContext) => void,
  more: Properties = {},
): OperatorDefinition {
  const what = list.toLowerCase();
  return defineOperator({
    name,
    summary: `Declares ${what}, whose files are not read. It gives a list of resources for each element.`,
    properties: {
      [list]: property(Types.Dynamic, [], `The ${what}.`, { read: ({ children }) => children.map(read) }),
      ...more,
    },
    inputs: 1,
    output: ResourceList,
    transform(_, values, context) {
      for (const entry of values[list] as Entry[]) declare?.(entry, context);
      return {};
    },
  });
}

const LoadResources = defineOperator({
  name: 'LoadResources',
  summary: "Obsolete: signals that each list of resources is ready, as Bonsai.Resources' does.",
  inputs: 1,
  output: Handle,
  transform: () => unit,
});

export const resourceOperators: readonly OperatorDefinition[] = [
  LoadResources,
  resources('ShaderResources', 'Shaders', readShader, (shader, context) =>
    Screen.of(context).painter?.declare(shader, context),
  ),
  resources('TextureResources', 'Textures', readTexture, ({ name, frameCount }, context) => {
    namedTextures(context).set(name, new TextureValue(name, context, frameCount));
  }),
  resources('MeshResources', 'Meshes', nameOf),
];

export const SceneResources = resources(
  'SceneResources',
  'Scenes',
  nameOf,
  undefined,
  looks('ShaderName PostProcessSteps Scale RotationX RotationY RotationZ'),
);
