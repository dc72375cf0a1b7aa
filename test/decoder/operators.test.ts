import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { createPointProcessModel, loadPointProcessModel } from 'shohin/decoder';
import { describe, expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { node, op, output, workflow } from '../support/workflows.js';
import { CASE_NAMES, CASES_FOLDER, readCase } from './cases.js';
import { expectClose } from './close.js';
import { tensor } from './simulation.js';

const NAMESPACES = {
  pp: 'Bonsai.ML.PointProcessDecoder;assembly=Bonsai.ML.PointProcessDecoder',
  ts: 'TorchSharp;assembly=TorchSharp',
  torch: 'Bonsai.ML.Torch;assembly=Bonsai.ML.Torch',
};
const NAMES_IN_0_4 = {
  CovariateDimensions: 'Dimensions',
  CovariateBandwidth: 'Bandwidth',
  NumUnits: 'NUnits',
  NumChannels: 'MarkChannels',
};

function create(properties = {}, names = {}) {
  const elements = Object.entries(properties).map(([property, value]) => {
    const item = property === 'Steps' ? 'long' : 'double';
    const text = Array.isArray(value) ? value.map((each) => `<${item}>${each}</${item}>`).join('') : value;
    return `<${names[property] ?? property}>${text}</${names[property] ?? property}>`;
  });
  return op('pp:CreatePointProcessModel').replace('</Combinator>', `${elements.join('')}</Combinator>`);
}

const LINE = create({ Steps: [5], CovariateBandwidth: [20], SigmaRandomWalk: 400, NumUnits: 2 });
const tensors = (Name) => node('rx:PublishSubject<ts:torch+Tensor>', { Name });
const select = (Selector) => node('MemberSelector', { Selector });

/** Starts a run: `first` is a branch that makes models, and the subject Spikes flows through `chain` to the output. */
async function start(first, chain, { firstEdges = [], ...options } = {}) {
  const nodes = [
    ...first,
    tensors('Places'),
    tensors('Taught'),
    op('rx:Zip'),
    op('pp:Encode'),
    tensors('Spikes'),
    ...chain,
    output,
  ];
  const at = first.length;
  const edges = [...firstEdges, [at, at + 2], [at + 1, at + 2, 2], [at + 2, at + 3]];
  for (let from = at + 4; from < nodes.length - 1; from++) edges.push([from, from + 1]);

  const [values, logs, warnings] = [[], [], []];
  const run = (await loadWorkflow(workflow(nodes, edges, NAMESPACES))).createRun({
    virtualTime: true,
    onLog: (message) => logs.push(message),
    onWarning: ({ message }) => warnings.push(message),
    ...options,
  });
  run.output.subscribe({ next: (value) => values.push(value), error: () => undefined });
  run.start();
  const encode = (covariates, observations) => {
    run.subject('Places').next(covariates);
    run.subject('Taught').next(observations);
  };
  const push = (observations) => (run.subject('Spikes').next(observations), values.at(-1));
  const failure = () =>
    run.done.then(
      () => undefined,
      (error) => error.problems?.[0] ?? error,
    );
  return { run, values, logs, warnings, encode, push, failure };
}

describe("upstream's cases, as workflows", () => {
  const cases = CASE_NAMES.map((name) => [name, readCase(name)]).filter(
    ([, { steps }]) => !steps.some(({ decode }) => decode?.ignoreNoSpikes),
  );
  it.for(cases)('%s, in the names of Bonsai.ML 0.4', async ([, { model, steps, tolerance }]) => {
    const Path = steps[0].load && join(CASES_FOLDER, steps[0].load.path);
    const isClassifier = model.DecoderType === 'HybridStateSpaceClassifier';
    const { run, encode, push } = await start(
      [Path ? op('pp:LoadPointProcessModel', { Path }) : create(model, NAMES_IN_0_4)],
      [op('pp:Decode'), op(isClassifier ? 'pp:GetClassifierData' : 'pp:GetDecoderData')],
    );
    for (const step of steps) {
      if (step.encode) encode(step.encode.covariates, step.encode.observations);
      if (!step.decode) continue;
      const { DecoderData, StateProbabilities } = push(step.decode.observations);
      expectClose(DecoderData.MaximumAPosterioriEstimate, step.expect.map, tolerance.map);
      expectClose(DecoderData.CenterOfMass, step.expect.centerOfMass, tolerance.centerOfMass);
      expectClose(DecoderData.Spread, step.expect.spread, tolerance.spread);
      if (isClassifier) expectClose(StateProbabilities, step.expect.stateProbabilities, tolerance.stateProbabilities);
      else expectClose(DecoderData.Posterior, step.expect.posterior, tolerance.posterior);
    }
    await run.stop();
  });
});

const PLACES = tensor([[0], [100]]);
const COUNTS = tensor([
  [2, 0],
  [0, 1],
]);

async function twinOfLine() {
  const model = await createPointProcessModel({
    steps: [5],
    covariateBandwidth: [20],
    sigmaRandomWalk: 400,
    numUnits: 2,
  });
  model.encode(PLACES, COUNTS);
  return model;
}

describe('Decode', () => {
  it('can ignore silence', async () => {
    const { encode, push } = await start([LINE], [op('pp:Decode', { IgnoreNoSpikes: true })]);
    encode(PLACES, COUNTS);
    expect(push(COUNTS)).toEqual((await twinOfLine()).decode(COUNTS, { ignoreNoSpikes: true }));
  });

  it('with Smooth gives a posterior for each batch, once its input completes', async () => {
    const { run, values, encode, push } = await start(
      [LINE],
      [op('rx:Take', { Count: 2 }), op('pp:Decode', { Smooth: true })],
    );
    encode(PLACES, COUNTS);
    expect(push(COUNTS)).toBeUndefined();
    push(tensor([[0, 3]]));
    await run.done;
    expect(values).toEqual([...(await twinOfLine()).smooth([COUNTS, tensor([[0, 3]])])]);
  });

  it('with Smooth says so if its input never completed', async () => {
    const { run, warnings, push } = await start([LINE], [op('pp:Decode', { Smooth: true })]);
    push(COUNTS);
    await run.stop();
    expect(warnings).toEqual([expect.stringContaining('Smooth waits for its input to complete')]);
  });

  it('names itself, the shape expected and the shape received', async () => {
    const { push, failure } = await start([LINE], [op('pp:Decode')]);
    push(PLACES);
    const message = 'expected spike counts of shape [M, 2] (rows × units), but received [2, 1]';
    expect(await failure()).toMatchObject({ line: 8, message: expect.stringContaining(message) });
  });
});

describe('members', () => {
  const classifier = create({ DecoderType: 'HybridStateSpaceClassifier', NumUnits: 2 });
  it.for([
    ['GetDecoderData', 'DecoderData.Spread', [2, 1]],
    ['GetDecoderData', 'MaximumAPosterioriEstimate', [2, 1]],
    ['GetClassifierData', 'ClassifierData.DecoderData.Posterior', [2, 50]],
    ['GetClassifierData', 'DecoderData.CenterOfMass', [2, 1]],
    ['GetClassifierData', 'ClassifierData.StateProbabilities', [2, 3]],
    ['GetClassifierData', 'StateProbabilities', [2, 3]],
    ['GetModel', 'StateSpace.Points', [50, 1]],
    ['GetModel', 'PlaceFields', [2, 50]],
  ])('%s has %s', async ([operator, selector, shape]) => {
    const { push } = await start([classifier], [op('pp:Decode'), op(`pp:${operator}`), select(selector)]);
    expect(push(COUNTS).shape).toEqual(shape);
  });
});

describe('models', () => {
  it('are found by name', async () => {
    const { push } = await start(
      [LINE, create({ Name: 'Fine', Steps: [9], NumUnits: 2 })],
      [op('pp:Decode', { Name: 'Fine' })],
    );
    expect(push(COUNTS).shape).toEqual([2, 9]);
  });

  it('of two runs never meet', async () => {
    const [taught, blank] = [await start([LINE], [op('pp:GetModel')]), await start([LINE], [op('pp:GetModel')])];
    taught.encode(PLACES, COUNTS);
    expect([taught, blank].map(({ push }) => push(COUNTS).statistics().encodedRows)).toEqual([2, 0]);
  });

  it.for([
    [
      [LINE],
      [op('pp:Decode', { Name: 'PointProcesModel' })],
      { code: 'no-model', hint: 'did you mean PointProcessModel?' },
    ],
    [[LINE, op('rx:Take', { Count: 1 })], [op('pp:Decode')], { code: 'no-model' }, [[0, 1]]],
    [[LINE, LINE], [], { code: 'duplicate-model' }],
    [[LINE], [op('pp:Decode'), op('pp:GetClassifierData')], { code: 'not-a-classifier' }],
    [[create({ Dimensions: 2 })], [], { message: expect.stringContaining('MinRange needs a value for each') }],
    [[create({ ScalarType: 'Int32' })], [], { message: expect.stringContaining('ScalarType must be one of Float32') }],
    [[op('pp:LoadPointProcessModel')], [], { message: expect.stringContaining('Path is not set') }],
  ])('fail clearly (%#)', async ([first, chain, problem, firstEdges]) => {
    const { push, failure } = await start(first, chain, { firstEdges });
    push(COUNTS);
    expect(await failure()).toMatchObject(problem);
  });

  it("count what they skipped in the run's summary, and say once what sigma is", async () => {
    const { run, logs, warnings, encode } = await start([create({ NumUnits: 2 }), create({ Name: 'Other' })], []);
    encode(tensor([[NaN], [5]]), COUNTS);
    await run.stop();
    expect(logs).toEqual(['PointProcessModel: skipped 1 of 2 rows to encode, whose covariate was NaN']);
    expect(warnings).toEqual([expect.stringContaining('SigmaRandomWalk is not set')]);
  });
});

describe('a file that asks for CUDA', () => {
  const first = [
    op('torch:InitializeTorchDevice', { DeviceType: 'CUDA' }),
    node('PropertyMapping', {}, '<PropertyMappings><Property Name="Device" /></PropertyMappings>'),
    LINE,
  ];
  const firstEdges = [
    [0, 1],
    [1, 2],
  ];

  it('fails where there is none, with the way out as its hint', async (context) => {
    const hasCuda = await createPointProcessModel({ device: 'cuda' }).then(Boolean, () => false);
    if (hasCuda) context.skip('CUDA is here');
    const { failure } = await start(first, [], { firstEdges });
    expect(await failure()).toMatchObject({
      code: 'device-unavailable',
      hint: expect.stringMatching(/^use --device cpu/),
    });
  });

  it('runs with --device cpu', async () => {
    const { push } = await start(first, [op('pp:GetModel')], { firstEdges, device: 'cpu' });
    expect(push(COUNTS).device).toBe('cpu');
  });
});

describe('SelectUnitIds', () => {
  it.for([
    ['[2, 0]', [2, 2], [3, 1, 6, 4]],
    ['', [0], []],
  ])('takes the columns %j', async ([UnitIds, shape, data]) => {
    const { push } = await start([LINE], [op('pp:SelectUnitIds', { UnitIds }), select('Item1')]);
    expectClose(
      push(
        tensor([
          [1, 2, 3],
          [4, 5, 6],
        ]),
      ),
      { shape, data },
      {},
    );
  });
});

describe('SavePointProcessModel', () => {
  it('saves, passes its input on, and overwrites only when told to', async () => {
    const Path = join(scratch(), 'model');
    const careful = await start([LINE], [op('pp:SavePointProcessModel', { Path })]);
    expect(careful.push(COUNTS)).toEqual(COUNTS);
    careful.push(COUNTS);
    expect(await careful.failure()).toMatchObject({ hint: 'set Overwrite to replace it' });

    const { encode, push } = await start([LINE], [op('pp:SavePointProcessModel', { Path, Overwrite: true })]);
    encode(PLACES, COUNTS);
    push(COUNTS);
    expect((await loadPointProcessModel(Path)).statistics().spikeCounts).toEqual([2, 1]);
  });

  it.for([
    ['DateTime', /^20200101000000$/],
    ['Guid', /^[\da-f-]{36}$/],
  ])('with the suffix %s saves in a folder inside Path', async ([AddSuffix, name]) => {
    const Path = scratch();
    (await start([LINE], [op('pp:SavePointProcessModel', { Path, AddSuffix })])).push(COUNTS);
    expect(readdirSync(Path)).toEqual([expect.stringMatching(name)]);
  });
});
