import { testWorkflow } from 'shohin/testing';
import { describe, expect, it } from 'vitest';
import { externalize, input, nested, op, output, workflow } from '../support/workflows.js';
import { GL, inWindow } from './window-text.js';

const RATE = { TargetRenderFrequency: 10 };
const setLevel = op('gl:UpdateUniform', { ShaderName: 'Flat', UniformName: 'level' });
const drawQuad = op('gl:DrawMesh', { ShaderName: 'Flat', MeshName: 'Quad' });
const patch = (Name: string, Value: number) =>
  nested(
    'GroupWorkflow',
    [input, externalize('Value', 'Level'), op('DoubleProperty', { Value }), setLevel, drawQuad, output],
    [
      [0, 2],
      [1, 2, 2],
      [2, 3],
      [3, 4],
      [4, 5],
    ],
    { Name },
  );
const twoPatches = inWindow([op('gl:RenderFrame'), patch('Left', 0.25), patch('Right', 0.75)], RATE);

describe('what is drawn', () => {
  it("has its frame, the shader's variables and the properties of its group, as they stood", async () => {
    const task = await testWorkflow(twoPatches);
    task.advance('0.2s');
    const common = { frame: 2, time: 200, shader: 'Flat', mesh: 'Quad', textures: {} };
    expect(task.onScreen()).toEqual([
      { ...common, uniforms: { level: 0.25 }, properties: { Level: 0.25 } },
      { ...common, uniforms: { level: 0.75 }, properties: { Level: 0.75 } },
    ]);
    expect(task.values()).toEqual([0.75, 0.75]);
  });

  it('is chosen by node or by shader', async () => {
    const task = await testWorkflow(twoPatches);
    expect(task.drawn('Flat')).toEqual([]);
    task.advance('0.2s');
    expect(task.drawn('Right').map(({ frame, uniforms }) => [frame, uniforms.level])).toEqual([
      [1, 0.75],
      [2, 0.75],
    ]);
    expect(task.drawn('Flat')).toHaveLength(4);
    expect(() => task.drawn('Rigth')).toThrow('Rigth');
  });

  it('between frames is shown on the next, and on no other', async () => {
    const task = await testWorkflow(inWindow([input, setLevel, drawQuad], RATE));
    task.advance('0.15s');
    task.push('Source1', 1);
    expect(task.drawn()).toEqual([]);
    task.advance('0.2s');
    expect([task.drawn(), task.onScreen()]).toMatchObject([[{ frame: 2, time: 200 }], []]);
  });

  it('includes a material with a mesh of its own, on every frame', async () => {
    const shaders = `<Expression xsi:type="Combinator"><Combinator xsi:type="gl:ShaderResources"><Shaders>
      <ShaderConfiguration xsi:type="gl:Material"><Name>Flat</Name><MeshName>Quad</MeshName><ShaderUniforms>
        <UniformConfiguration xsi:type="gl:FloatUniform"><Name>level</Name><Value>0.5</Value></UniformConfiguration>
      </ShaderUniforms></ShaderConfiguration></Shaders></Combinator></Expression>`;
    const task = await testWorkflow(
      workflow(
        [op('gl:CreateWindow', RATE), shaders, input, setLevel],
        [
          [0, 1],
          [2, 3],
        ],
        GL,
      ),
    );
    task.advance('0.1s');
    task.push('Source1', 1);
    task.advance('0.1s');
    expect(task.drawn('Flat').map(({ uniforms }) => uniforms.level)).toEqual([0.5, 1]);
  });

  it('names the texture that was loaded, on the next update', async () => {
    const chain = [op('gl:LoadImage', { FileName: 'cat.png' }), op('gl:BindTexture', { ShaderName: 'Flat' }), drawQuad];
    const task = await testWorkflow(
      workflow(
        [op('gl:CreateWindow', RATE), ...chain],
        [
          [1, 2],
          [2, 3],
        ],
        GL,
      ),
    );
    task.advance('1s');
    expect(task.drawn()).toMatchObject([{ frame: 1, textures: { Texture0: 'cat.png' } }]);
  });

  it('is read at once where there is no window', async () => {
    const task = await testWorkflow(twoPatches, {
      replace: { CreateWindow: 'Window', RenderFrame: { every: '20ms' } },
    });
    task.advance('50ms');
    expect(task.onScreen().map(({ frame, time }) => [frame, time])).toEqual([
      [0, 40],
      [0, 40],
    ]);
  });

  it('is refused past what is kept, but for the last frame', async () => {
    const task = await testWorkflow(twoPatches, { keep: 5 });
    task.advance('1s');
    expect(() => task.drawn()).toThrow('more has been drawn than the 5');
    expect(task.onScreen('Left')).toMatchObject([{ frame: 10 }]);
  });
});

it('a cubemap takes six cameras for each frame, and gives one texture', async () => {
  const task = await testWorkflow(
    inWindow([op('gl:RenderFrame'), op('gl:CreateCubemapCamera'), op('gl:RenderCubemap')], RATE),
    {
      record: ['CreateCubemapCamera'],
    },
  );
  task.advance('0.2s');
  expect([task.values('CreateCubemapCamera').length, task.times()]).toEqual([12, [100, 200]]);
});

it('AspectRatio follows the viewport, which each render resets', async () => {
  const halve = op('gl:UpdateViewportState', { Width: 0.5 });
  const chain = [op('gl:RenderFrame'), op('gl:AspectRatio'), setLevel, drawQuad, halve, op('gl:AspectRatio')];
  const task = await testWorkflow(inWindow(chain, { ...RATE, Width: 800, Height: 400 }));
  task.advance('0.2s');
  expect([task.drawn().map(({ uniforms }) => uniforms.level), task.values()]).toEqual([
    [2, 2],
    [1, 1],
  ]);
});

it('a video plays as many frames as the workflow says that it has', async () => {
  const chain = [
    op('gl:LoadVideo', { FileName: 'a.avi', FrameCount: 3 }),
    op('gl:PlayTextureSequence', { PlaybackRate: 4 }),
  ];
  const task = await testWorkflow(inWindow(chain, { TargetRenderFrequency: 4 }));
  task.advance('2s');
  expect([task.values<{ Index: number }>().map(({ Index }) => Index), task.completed()]).toEqual([[0, 1, 2], true]);
});
