import { describe, expect, it } from 'vitest';
import {
  binaryOperation,
  defaultOf,
  equalityOf,
  formatterOf,
  fromJavaScript,
  parseText,
  requireMember,
  Types,
} from '../../src/dotnet/index.js';
import { staticsOf } from '../../src/dotnet/library/index.js';
import { inverse, product, rotationZ, scaling, translation } from '../../src/dotnet/vectors/matrix-math.js';
import { Point2f, Rect, Size } from '../../src/dotnet/vectors/opencv.js';
import { Matrix4, Vector2, Vector3 } from '../../src/dotnet/vectors/opentk.js';

const member = (type, name, value) => requireMember(type, name).get(value);

describe('vectors', () => {
  it('rounds to a Single at each step', () => {
    const [a, b] = ['0.9, -0.3', '0.07, 0.1'].map((text) => parseText(Vector2, text));
    expect(formatterOf(Vector2)(binaryOperation('Add', Vector2, Vector2).apply(a, b))).toBe(
      '(0.96999997, -0.20000002)',
    );
    expect(formatterOf(Types.Single)(member(Vector2, 'Length', b))).toBe('0.12206556');
  });

  it('is made of its fields alone', () => {
    expect(defaultOf(Vector3)).toEqual({ X: 0, Y: 0, Z: 0 });
    const given = fromJavaScript(Vector3, { X: 3, Y: 4, Z: 0 });
    expect(member(Vector3, 'Length', given)).toBe(5);
    expect(member(Vector3, 'Zx', given)).toEqual({ X: 0, Y: 3 });
    expect(equalityOf(Vector3)(given, { ...given })).toBe(true);
  });

  it('gives a new Zero each time, since a script may change it', () => {
    const zero = staticsOf(Vector2).members.find(({ name }) => name === 'Zero');
    zero.get(null).X = 1;
    expect(zero.get(null)).toEqual({ X: 0, Y: 0 });
  });

  it('says how many numbers a vector needs', () => {
    expect(() => parseText(Vector3, '1, 2')).toThrow('is not a valid Vector3');
  });
});

describe('matrices', () => {
  it('treats vectors as rows', () => {
    const matrix = product(translation(1, 0, 0), rotationZ(Math.PI / 2));
    expect(member(Matrix4, 'M12', matrix)).toBe(1);
    expect(member(Matrix4, 'M42', matrix)).toBe(1);
  });

  it('inverts those that have an inverse', () => {
    expect(inverse(product(scaling(2, 4, 8), translation(2, 4, 8)))).toEqual(
      product(translation(-2, -4, -8), scaling(0.5, 0.25, 0.125)),
    );
    expect(inverse(scaling(1, 0, 1))).toBeUndefined();
  });
});

describe("OpenCV.Net's structs", () => {
  it('prints them as that library does', () => {
    expect(formatterOf(Size)({ Width: 640, Height: 480 })).toBe('{Width=640, Height=480}');
    expect(formatterOf(Rect)(parseText(Rect, '1,2,3,4'))).toBe('{X=1, Y=2, Width=3, Height=4}');
  });

  it('finds a lost point unequal to itself', () => {
    const lost = { X: NaN, Y: NaN };
    expect(binaryOperation('Equal', Point2f, Point2f).apply(lost, lost)).toBe(false);
  });
});
