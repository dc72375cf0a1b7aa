import { loadWorkflow } from 'shohin';
import { testWorkflow } from 'shohin/testing';
import { describe, expect, it, type TestContext } from 'vitest';
import { needsShared } from '../support/requirements.js';
import { externalize, include, input, node, op, output, play, workflow } from '../support/workflows.js';
import { createWindow, GL, inWindow } from './window-text.js';

const radians = (degrees: number) => Math.fround((degrees * Math.PI) / 180);

describe('AngleProperty', () => {
  const source = workflow(
    [externalize('Value', 'Angle'), op('bv:AngleProperty', { Value: 90 }), output],
    undefined,
    GL,
  );

  it('is given in degrees, and gives radians', async () => {
    const task = await testWorkflow(source);
    for (const angle of ['45', '30°', 180]) task.setProperty('Angle', angle);
    expect(task.values()).toEqual([90, 45, 30, 180].map(radians));
    const loaded = await loadWorkflow(source);
    expect(loaded.properties).toMatchObject([{ name: 'Angle', value: 90 }]);
    expect(loaded.createRun({ properties: { Angle: 45 } }).getProperty('Angle')).toBe(45);
  });

  it('is mapped in radians', async () => {
    const mapping = node('InputMapping', {}, '<PropertyMappings><Property Name="Value" /></PropertyMappings>');
    const task = await testWorkflow(workflow([input, mapping, op('bv:AngleProperty'), output], undefined, GL));
    task.push('Source1', 2);
    expect(task.values()).toEqual([2]);
  });
});

it('OptionalFloatProperty keeps Value and HasValue in step', async () => {
  const both = node('ExternalizedMapping', {}, '<Property Name="Value" /><Property Name="HasValue" />');
  const task = await testWorkflow(
    workflow(
      [input, both, op('bv:OptionalFloatProperty'), output],
      [
        [0, 2],
        [1, 2, 2],
        [2, 3],
      ],
      GL,
    ),
  );
  const after = (name: string, value: unknown) => (task.setProperty(name, value), task.push('Source1'), task.latest());
  expect([
    after('Value', 0.25),
    after('HasValue', true),
    after('HasValue', false),
    after('HasValue', true),
    after('Value', null),
  ]).toEqual([0.25, 0.25, null, 0.5, null]);
});

it('a list of gratings becomes numbered trials', async () => {
  const trials =
    '<Trials><GratingParameters><Orientation>90</Orientation></GratingParameters><GratingParameters><Contrast>0.5</Contrast></GratingParameters></Trials>';
  const list = op('bvc:GratingsSpecification').replace('</Combinator>', `${trials}</Combinator>`);
  const { values } = await play(
    workflow([list, op('bvc:CreateGratingTrial', { Orientation: 45 }), output], undefined, GL),
  );
  expect(values).toMatchObject([
    { Id: 0, Orientation: radians(90), Contrast: 1 },
    { Id: 1, Orientation: radians(45), Contrast: 0.5 },
  ]);
});

it('sparse noise has as many black or white cells as it is told', async () => {
  const grid = op('bv:CreateSparseNoiseGrid', { Rows: 4, Columns: 5, ActiveQuads: 3 });
  const [cells] = (await play(workflow([op('rx:Range', { Count: 1 }), grid, output], undefined, GL)))
    .values as number[][];
  expect([cells.length, cells.filter((cell) => cell === 128).length]).toEqual([20, 17]);
  expect(cells.every((cell) => [0, 128, 255].includes(cell))).toBe(true);
});

describe('the flat views, where BonVision is not to be found', () => {
  const projectionOf = async (view: string, properties = {}) => {
    const nodes = [op('gl:RenderFrame'), include(`BonVision:Environment.${view}.bonsai`, properties)];
    const task = await testWorkflow(inWindow(nodes));
    task.advance('20ms');
    const { Row0, Row1, Row2 } = task.latest() as Record<string, Record<string, number>>;
    return [Row0.X, Row1.Y, Row2.Z];
  };

  it('span the degrees that are given', async () => {
    expect(await projectionOf('OrthographicView', { Left: -32, Right: 32 })).toEqual(
      [2 / 64, 2 / 180, -2 / 1000].map(Math.fround),
    );
  });

  it("keep the window's shape", async () => {
    expect(await projectionOf('NormalizedView')).toEqual([480 / 640, 1, -2 / 1000].map(Math.fround));
  });
});

describe("BonVision's own includes", () => {
  const folderOf = (context: TestContext) => needsShared(context, 'corpus/bonvision+BonVision/BonVision');
  const bv = (name: string, properties = {}) => include(`BonVision:${name}.bonsai`, properties);
  const start = (context: TestContext, source: string) =>
    testWorkflow(source, { packageSources: { BonVision: folderOf(context) } });

  it('draw a grating that drifts', async (context) => {
    const grating = bv('Primitives.DrawGratings', { Angle: 90, Contrast: 0.5, TemporalFrequency: 2 });
    const nodes = [
      createWindow(),
      bv('Primitives.BonVisionResources'),
      op('res:LoadResources'),
      op('gl:RenderFrame'),
      bv('Environment.NormalizedView'),
      grating,
    ];
    const namespaces = { ...GL, res: 'Bonsai.Resources;assembly=Bonsai.System' };
    const task = await start(
      context,
      workflow(
        nodes,
        [
          [0, 1],
          [1, 2],
          [3, 4],
          [4, 5],
        ],
        namespaces,
      ),
    );
    task.advance('0.5s');
    expect(task.drawn('DrawGratings')).toHaveLength(30);
    expect(task.onScreen()).toMatchObject([
      {
        shader: 'Gratings',
        properties: { Angle: 90, Contrast: 0.5, SquareWave: false },
        uniforms: { contrast: 0.5, threshold: -1, phase: expect.closeTo(1, 5), frequency: [expect.closeTo(0, 5), 10] },
      },
    ]);
  });

  it('all draw on every frame', async (context) => {
    const flat = ['Checkerboard', 'Circle', 'Gratings', 'Image', 'Quad', 'Text'].map((name) => [
      'Environment.OrthographicView',
      `Primitives.Draw${name}`,
    ]);
    const solid = ['Model', 'TexturedModel', 'SceneModel'].map((name) => [
      'Environment.PerspectiveView',
      `Primitives.Draw${name}`,
    ]);
    const mappings = [
      [
        'Environment.OrthographicView',
        'Environment.SphereMapping',
        'Environment.ViewWindow',
        'Environment.DrawViewport',
      ],
      ['Environment.OrthographicView', 'Environment.SphereMapping', 'Environment.ViewMapping'],
      ['Environment.CubemapView', 'Environment.PerspectiveMapping', 'Environment.ViewWindow'],
      ['Environment.GammaCorrection'],
    ];
    for (const names of [...flat, ...solid, ...mappings]) {
      const task = await start(context, inWindow([op('gl:RenderFrame'), ...names.map((name) => bv(name))]));
      task.advance('0.1s');
      expect(task.onScreen().at(-1), names.join(' → ')).toMatchObject({ frame: 6 });
    }
  });

  it('show a list of gratings, one after another', async (context) => {
    const trial = (angle: number) =>
      `<GratingParameters><Duration>0.1</Duration><Orientation>${angle}</Orientation></GratingParameters>`;
    const list = op('bvc:GratingsSpecification').replace(
      '</Combinator>',
      `<Trials>${trial(45)}${trial(90)}</Trials></Combinator>`,
    );
    const view = [op('gl:RenderFrame'), bv('Environment.NormalizedView'), node('rx:PublishSubject', { Name: 'Draw' })];
    const nodes = [
      createWindow({ TargetRenderFrequency: 32 }),
      ...view,
      list,
      op('bvc:CreateGratingTrial'),
      bv('Collections.GratingSequence'),
    ];
    const task = await start(
      context,
      workflow(
        nodes,
        [
          [1, 2],
          [2, 3],
          [4, 5],
          [5, 6],
        ],
        GL,
      ),
    );
    task.advance('1s');
    const angles = task.drawn().map(({ properties }) => properties.Angle);
    expect(angles).toEqual([45, 45, 45, 45, 90, 90, 90, 90]);
  });

  it("draw an array from a subject, and a video's frames", async (context) => {
    const positions = [op('gl:CreateVector2'), op('rx:ToArray'), node('rx:BehaviorSubject', { Name: 'Dots' })];
    const view = [op('gl:RenderFrame'), bv('Environment.NormalizedView')];
    const drawn = [
      bv('Primitives.DrawCircleArray', { PositionData: 'Dots' }),
      bv('Primitives.DrawVideo', { TextureName: 'Film', PlaybackRate: 4 }),
    ];
    const nodes = [createWindow({ TargetRenderFrequency: 8 }), ...positions, ...view, ...drawn];
    const task = await start(
      context,
      workflow(
        nodes,
        [
          [1, 2],
          [2, 3],
          [4, 5],
          [5, 6],
          [5, 7],
        ],
        GL,
      ),
    );
    task.advance('1s');
    expect(task.onScreen()).toMatchObject([
      { shader: 'CircleArray' },
      { shader: 'Image', textures: { Texture0: 'Film[4]' } },
    ]);
  });

  it('give sparse noise at its period', async (context) => {
    const task = await start(
      context,
      inWindow([bv('Collections.SparseNoise', { Duration: 'PT0.25S' })], { TargetRenderFrequency: 8 }),
    );
    task.advance('0.5s');
    expect([task.times(), task.latest<{ shape: number[] }>()!.shape]).toEqual([
      [0, 250, 500],
      [10, 10, 1],
    ]);
  });
});
