import { expect, it } from 'vitest';
import { node, op, output, play, workflow } from '../support/workflows.js';
import { GL } from './window-text.js';

async function result(selector: string, ...chain: string[]) {
  const { values } = await play(
    workflow([...chain, node('MemberSelector', { Selector: selector }), output], undefined, GL),
  );
  expect(values).toHaveLength(1);
  return values[0];
}

const about = (...numbers: number[]) => numbers.map((each) => expect.closeTo(each, 5));
const shift = op('gl:CreateTranslation', { X: 1, Y: 2, Z: 3 });
const withXml = (type: string, xml: string) => op(type).replace('</Combinator>', `${xml}</Combinator>`);

it('makes vectors of Singles', async () => {
  expect(await result('X,Y,W', op('gl:CreateVector4', { X: 0.1, Y: 2 }))).toEqual([Math.fround(0.1), 2, 0]);
});

it('multiplies on the side that Order says', async () => {
  expect(await result('M11,M41', shift, op('gl:Scale', { X: 10 }))).toEqual([10, 10]);
  expect(await result('M11,M41', shift, op('gl:Scale', { X: 10, Order: 'Prepend' }))).toEqual([10, 1]);
});

it.for([
  ['X', 'M23,M32'],
  ['Y', 'M31,M13'],
  ['Z', 'M12,M21'],
])('turns about %s in radians, with the sines in %s', async ([axis, cells]) => {
  expect(await result(cells, shift, op(`gl:Rotate${axis}`, { Angle: Math.PI / 6 }))).toEqual(about(0.5, -0.5));
});

it('has the defaults of an orthographic projection', async () => {
  expect(await result('M11,M22,M33,M43', op('gl:CreateOrthographic'))).toEqual(
    about(1, 1, -2 / 999.9, -1000.1 / 999.9),
  );
});

it('gives the normal matrix, or zeros where there is none', async () => {
  expect(await result('M14,M41,M44', shift, op('gl:NormalMatrix'))).toEqual([-1, 0, 1]);
  expect(await result('M22,M44', op('gl:CreateScale', { X: 0 }), op('gl:NormalMatrix'))).toEqual([0, 0]);
});

it.for([1, Math.PI])('takes a turn of %d out of a scaled matrix', async (Angle) => {
  const chain = [op('gl:CreateScale', { X: 3 }), op('gl:RotateY', { Angle }), op('gl:ExtractRotation')];
  const [y, w] = (await result('Y,W', ...chain)) as number[];
  expect([Math.abs(y), w]).toEqual(about(Math.sin(Angle / 2), Math.cos(Angle / 2)));
});

it('turns a pose into a matrix, and back', async () => {
  const pose = withXml('cv:CreateExtrinsics', '<Rotation><Z>0.5</Z></Rotation><Translation><Y>4</Y></Translation>');
  const chain = [pose, node('MemberSelector', { Selector: 'Rotation,Translation' }), op('gl:ExtrinsicsTransform')];
  expect(await result('M12,M42', ...chain)).toEqual(about(Math.sin(0.5), 4));
  expect(await result('Item1.Z,Item2.Y', ...chain, op('gl:ExtrinsicsTransform'))).toEqual(about(0.5, 4));
});

it('warps each corner of the window to its destination', async () => {
  const corners = [
    [-1, -0.5],
    [-0.8, 1],
    [0.7, 0.6],
    [1, -1],
  ];
  const xml = corners.map(([x, y]) => `<Point2f><X>${x}</X><Y>${y}</Y></Point2f>`).join('');
  const warp = withXml('gl:WarpPerspective', `<Destination>${xml}</Destination>`);
  const rows = (await result('Row0,Row1,Row3', shift, warp)) as Record<string, number>[];
  const moved = [
    [-1, -1],
    [-1, 1],
    [1, 1],
    [1, -1],
  ].flatMap(([x, y]) => {
    const [across, up, weight] = rows.map(({ X, Y, W }) => X * x + Y * y + W);
    return [across / weight, up / weight];
  });
  expect([...moved, rows[2].W]).toEqual(about(...corners.flat(), 1));
});
