import { join } from 'node:path';
import { loadWorkflow } from 'shohin';
import { describe, expect, it } from 'vitest';
import { scalarTypeOf } from '../../src/tensor/index.js';
import { scratch } from '../support/scratch.js';
import { type Edge, node, op, output, play, range, workflow } from '../support/workflows.js';

const NAMESPACES = {
  t: 'Bonsai.ML.Torch;assembly=Bonsai.ML.Torch',
  cv: 'Bonsai.Vision;assembly=Bonsai.Vision',
  dsp: 'Bonsai.Dsp;assembly=Bonsai.Dsp',
  ppd: 'Bonsai.ML.PointProcessDecoder;assembly=Bonsai.ML.PointProcessDecoder',
};
const valuesOf = async (nodes: string[], edges?: Edge[]) =>
  (await play(workflow([...nodes, output], edges, NAMESPACES))).values;
const tensorsOf = async (...nodes: string[]) =>
  (await valuesOf(nodes)).map((tensor) => [scalarTypeOf(tensor), tensor.shape, Array.from(tensor.data, Number)]);
const withLongs = (type: string, name: string, longs: number[], properties = {}) =>
  op(type, { ...properties, [name]: '@' }).replace('@', longs.map((long) => `<long>${long}</long>`).join(''));
const mapping = (type: string, selectors: Record<string, string>) => {
  const properties = Object.entries(selectors).map(
    ([name, selector]) => `<Property Name="${name}" Selector="${selector}" />`,
  );
  return node(type, {}, `<PropertyMappings>${properties.join('')}</PropertyMappings>`);
};
const matrix = op('t:CreateTensor', { Values: '[[1, 2, 3], [4, 5, 6]]', Type: 'Float64' });

describe('the Torch operators', () => {
  it.each([
    ['Zeros', [withLongs('t:Zeros', 'Size', [1, 2])], ['Float32', [1, 2], [0, 0]]],
    ['Ones', [withLongs('t:Ones', 'Size', [2], { Type: 'Int16' })], ['Int16', [2], [1, 1]]],
    ['ARange', [op('t:ARange', { Start: 1, End: 6, Step: 2 })], ['Int64', [3], [1, 3, 5]]],
    ['Arange', [op('t:Arange', { End: 2 })], ['Int64', [2], [0, 1]]],
    ['LinSpace', [op('t:LinSpace', { End: 1, Count: 3 })], ['Float32', [3], [0, 0.5, 1]]],
    ['Clone and ToDevice', [matrix, op('t:Clone'), op('t:ToDevice')], ['Float64', [2, 3], [1, 2, 3, 4, 5, 6]]],
    ['Reshape', [matrix, withLongs('t:Reshape', 'Dimensions', [-1])], ['Float64', [6], [1, 2, 3, 4, 5, 6]]],
    ['Permute', [matrix, withLongs('t:Permute', 'Dimensions', [1, 0])], ['Float64', [3, 2], [1, 4, 2, 5, 3, 6]]],
    ['Index', [matrix, op('t:Index', { Value: ':, -1' })], ['Float64', [2], [3, 6]]],
    ['Sum', [matrix, op('t:ConvertScalarType', { Type: 'Int32' }), op('t:Sum')], ['Int64', [], [21]]],
    ['Mean', [matrix, withLongs('t:Mean', 'Dimensions', [1], { KeepDimensions: true })], ['Float64', [2, 1], [2, 5]]],
    ['ToTensor of a number', [range(7, 1), op('t:ToTensor')], ['Int32', [], [7]]],
    [
      'ToTensor of an array',
      [range(1, 2), op('rx:ToArray'), op('t:ToTensor', { Type: 'Float32' })],
      ['Float32', [2], [1, 2]],
    ],
    [
      'Concat',
      [range(0, 2), op('t:ARange', { End: 2 }), op('rx:ToList'), op('t:Concat')],
      ['Int64', [4], [0, 1, 0, 1]],
    ],
    ['an expression', [matrix, node('scr:ExpressionTransform', { Expression: 'it[1].argmax()' })], ['Int64', [], [2]]],
  ])('%s', async (_, nodes, tensor) => expect(await tensorsOf(...nodes)).toEqual([tensor]));

  it("knows the tensor type by TorchSharp's name for it", async () => {
    const nodes = [
      node('rx:AsyncSubject<ts:torch+Tensor>', { Name: 'T' }),
      op('t:Sum'),
      output,
      matrix,
      node('MulticastSubject', { Name: 'T' }),
    ];
    const [total] = (
      await play(
        workflow(
          nodes,
          [
            [0, 1],
            [1, 2],
            [3, 4],
          ],
          { ...NAMESPACES, ts: 'TorchSharp;assembly=TorchSharp' },
        ),
      )
    ).values;
    expect(total.data[0]).toBe(21);
  });

  it('lists values in the type that is asked for', async () => {
    expect(await valuesOf([matrix, node('t:ConvertToArray', { Type: 'Int64' })])).toEqual([[1, 2, 3, 4, 5, 6]]);
  });

  it('maps single values onto a point', async () => {
    const nodes = [matrix, op('t:Index', { Value: '0, 1' }), op('t:Index', { Value: '1, 2' }), op('rx:Zip')];
    const toPoint = [mapping('InputMapping', { X: 'Item1', Y: 'Item2' }), op('cv:CreatePoint2d')];
    const edges: Edge[] = [
      [0, 1],
      [0, 2],
      [1, 3],
      [2, 3, 2],
      [3, 4],
      [4, 5],
      [5, 6],
    ];
    expect(await valuesOf([...nodes, ...toPoint], edges)).toEqual([{ X: 2, Y: 6 }]);
  });

  it.each([
    [[matrix, withLongs('t:Reshape', 'Dimensions', [4])], 'cannot reshape [2, 3] to [4]'],
    [[op('t:CreateTensor')], 'Values is not set'],
    [[op('t:Zeros', { Type: 'Float16' })], 'Float16 are not supported'],
    [[op('StringProperty'), op('t:ToTensor')], 'not String'],
  ])('refuses misuse %#', (nodes, cause) => expect(valuesOf(nodes)).rejects.toThrow(cause));
});

describe('a model that is given a device', () => {
  const onCuda = workflow(
    [
      op('t:InitializeTorchDevice', { DeviceType: 'CUDA' }),
      mapping('PropertyMapping', { Device: 'it' }),
      op('ppd:CreatePointProcessModel'),
      op('rx:Take', { Count: 1 }),
      output,
    ],
    undefined,
    NAMESPACES,
  );

  it("runs on the run's device instead", async () => {
    const file = join(scratch({ 'cuda.bonsai': onCuda }), 'cuda.bonsai');
    const run = (await loadWorkflow(file)).createRun({ device: 'cpu' });
    const devices: string[] = [];
    run.output.subscribe((model) => devices.push(model.device));
    await run.start().done;
    expect(devices).toEqual(['cpu']);
  });
});
