import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../support/scratch.js';
import { type Edge, node, op, output, play, workflow } from '../support/workflows.js';

const NAMESPACES = {
  t: 'Bonsai.ML.Torch;assembly=Bonsai.ML.Torch',
  dsp: 'Bonsai.Dsp;assembly=Bonsai.Dsp',
  ppd: 'Bonsai.ML.PointProcessDecoder;assembly=Bonsai.ML.PointProcessDecoder',
  core: 'PointProcessDecoder.Core.Decoder;assembly=PointProcessDecoder.Core',
};

// As files from Bonsai.ML 0.4 do it: the old property names, a matrix a row, and the frame sent to a subject of its data.
it('feeds a model from raw files, and passes its estimates through a typed subject', async () => {
  const places = [20, 20, 80, 80, 20, 20, 80, 80];
  const raw = (values: number[]) => new Uint8Array(Float64Array.from(values).buffer);
  const folder = scratch({ 'x.bin': raw(places), 'n.bin': raw(places.flatMap((x) => (x === 20 ? [9, 0] : [0, 9]))) });
  const batches = (name: string, ChannelCount: number, Type: string) => [
    op('dsp:MatrixReader', { Path: join(folder, name), SampleRate: 100, ChannelCount, BufferLength: 1, Depth: 'F64' }),
    op('t:ToTensor'),
    op('t:Reshape', { Dimensions: `1,${ChannelCount}` }),
    op('t:ConvertScalarType', { Type }),
    op('rx:BufferCount', { Count: 2 }),
    op('t:Concat'),
  ];
  const nodes = [
    ...batches('x.bin', 1, 'Float32'),
    ...batches('n.bin', 2, 'Int32'),
    op('rx:Zip'),
    op('ppd:Encode'),
    node('MemberSelector', { Selector: 'Item2' }),
    op('ppd:Decode'),
    op('ppd:GetDecoderData'),
    node('MulticastSubject', { Name: 'Data' }),
    op('ppd:CreatePointProcessModel', {
      NUnits: 2,
      Steps: 6,
      Bandwidth: 30,
      MinRange: 20,
      MaxRange: 80,
      TransitionsType: 'Uniform',
    }),
    node('rx:BehaviorSubject<core:DecoderData>', { Name: 'Data' }),
    node('scr:ExpressionTransform', { Expression: 'MaximumAPosterioriEstimate[-1].ToDouble()' }),
    output,
  ];
  const chain = (from: number, to: number) =>
    Array.from({ length: to - from }, (_, i): Edge => [from + i, from + i + 1]);
  const edges: Edge[] = [...chain(0, 5), [5, 12], ...chain(6, 11), [11, 12, 2], ...chain(12, 17), ...chain(19, 21)];
  const { values } = await play(workflow(nodes, edges, NAMESPACES));
  expect(values.slice(1)).toEqual([80, 20, 80]);
});
