// The filter as upstream runs it, with an N×N matrix for every row, on the same ONNX Runtime as ours.
import { PbfWriter } from 'pbf';

/** A protobuf message from its fields, each a number from onnx.proto and a value. */
function message(...fields) {
  const writer = new PbfWriter();
  for (const [field, value] of fields) {
    if (typeof value === 'number') writer.writeVarintField(field, value);
    else writer.writeBytesField(field, Buffer.from(value));
  }
  return writer.finish();
}

/** An ONNX model of one node: y = MatMul(a, b), in Float32. */
function matMulModel() {
  const tensor = (name) => message([1, name], [2, message([1, message([1, 1])])]);
  const node = message([1, 'a'], [1, 'b'], [2, 'y'], [4, 'MatMul']);
  const graph = message([1, node], [2, 'dense'], [11, tensor('a')], [11, tensor('b')], [12, tensor('y')]);
  return message([1, 8], [8, message([2, 13])], [7, graph]);
}

/** The transpose of the random walk's matrix. Entries too small to matter are 0, so that no subnormal slows it. */
function transitionMatrix({ axes: [xs, ys], size }, sigma) {
  const matrix = new Float32Array(size * size);
  const points = [...xs].flatMap((x) => [...ys].map((y) => [x, y]));
  points.forEach(([x, y], row) => {
    const entries = points.map((point) => Math.exp((-0.5 * ((point[0] - x) ** 2 + (point[1] - y) ** 2)) / sigma));
    const sum = entries.reduce((total, entry) => total + entry);
    entries.forEach((entry, column) => (matrix[column * size + row] = entry > 1e-20 ? entry / sum : 0));
  });
  return matrix;
}

/** An asynchronous function from one row of counts to its posterior, with the place fields of a 2-D sorted model. */
export async function denseFilter(model) {
  process.env.ORT_DISABLE_TELEMETRY ??= '1';
  const { InferenceSession, Tensor } = await import('onnxruntime-node');
  const session = await InferenceSession.create(matMulModel(), { intraOpNumThreads: 1 });
  const { size } = model.grid;
  const matrix = new Tensor(transitionMatrix(model.grid, model.settings.sigmaRandomWalk), [size, size]);
  const rates = model.placeFields().data;
  const expected = new Float64Array(size);
  rates.forEach((rate, index) => (expected[index % size] += rate));
  const silence = expected.map((rate) => Math.exp(-rate));
  const joint = new Float64Array(size);
  const posterior = new Float32Array(size).fill(1 / size);

  return async (counts) => {
    const { data: predicted } = (await session.run({ a: new Tensor(posterior, [1, size]), b: matrix })).y;
    for (let point = 0; point < size; point++) joint[point] = predicted[point] * silence[point];
    counts.forEach((count, unit) => {
      if (count > 0) for (let point = 0; point < size; point++) joint[point] *= rates[unit * size + point] ** count;
    });
    let sum = 0;
    for (let point = 0; point < size; point++) sum += joint[point];
    for (let point = 0; point < size; point++) posterior[point] = Math.max(2 ** -23, joint[point] / sum);
    return posterior;
  };
}
