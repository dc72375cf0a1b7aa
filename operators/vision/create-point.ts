import { property } from '../../src/compiler/index.js';
import { membersOf, type Type } from '../../src/dotnet/index.js';
import { defineMaker } from '../kit/define-maker.js';
import { Point, Point2d, Point2f, Point3d } from '../../src/dotnet/vectors/opencv.js';

export const pointMakers = [Point, Point2f, Point2d, Point3d].map((point) => {
  const coordinates = membersOf(point);
  const properties = Object.fromEntries(
    coordinates.map(({ name, type }) => [name, property(type as Type<number>, 0, `The ${name} coordinate.`)]),
  );
  return defineMaker(
    `Create${point.name}`,
    `Makes a ${point.name} from its coordinates.`,
    point,
    properties,
    (values) => Object.fromEntries(coordinates.map(({ name }) => [name, values[name]])),
  );
});
