import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { defineClass, defineEnum, Types, type Type } from '../../src/dotnet/index.js';
import { Size, type Structure } from '../../src/dotnet/vectors/opencv.js';
import { map } from '../../src/runtime/index.js';
import { currentValue } from '../kit/current-value.js';
import { defineMaker } from '../kit/define-maker.js';
import { looks } from '../kit/looks.js';

// As much of Bonsai.Vision.Drawing as puts text on a texture. Nothing has pixels.

const Canvas = defineClass<{ Size: Structure }>({
  name: 'Canvas',
  namespace: 'Bonsai.Vision.Drawing',
  incomplete: true,
});

export const canvasTypes: readonly Type[] = [
  Canvas,
  defineEnum({ name: 'StringAlignment', namespace: 'System.Drawing', members: ['Near', 'Center', 'Far'] }),
  defineEnum({
    name: 'TextRenderingHint',
    namespace: 'System.Drawing.Text',
    members:
      'SystemDefault SingleBitPerPixelGridFit SingleBitPerPixel AntiAliasGridFit AntiAlias ClearTypeGridFit'.split(' '),
  }),
];

const TEXT = {
  Text: property(Types.String, '', 'The text.'),
  ...looks('Font Alignment LineAlignment TextRenderingHint Color'),
};

const writing = (name: string, place: string): OperatorDefinition =>
  defineOperator({
    name,
    summary: 'Stands for writing text on each canvas.',
    properties: { ...TEXT, ...looks(place) },
    inputs: 1,
    transform: (canvas) => canvas,
  });

export const canvasOperators: readonly OperatorDefinition[] = [
  defineMaker(
    'CreateCanvas',
    'Makes a canvas, which has a size and no pixels.',
    Canvas,
    { Size: property(Size, { Width: 0, Height: 0 }, 'In pixels.'), ...looks('Depth Channels Color') },
    (values) => ({ Size: values.Size }),
  ),
  writing('AddText', 'Origin'),
  writing('AddTextBox', 'Destination'),
  defineOperator({
    name: 'DrawCanvas',
    summary: 'Gives an image for each canvas, which has its size and no pixels.',
    inputs: 1,
    output: Types.Dynamic,
    transform(canvas) {
      const { Size: size } = Object(canvas) as { Size?: Structure };
      return size === undefined ? canvas : { Size: size, ...size };
    },
  }),
  defineOperator({
    name: 'CreateFont',
    summary: "Gives a font's description: at once and whenever it is set; or for each element of its input.",
    properties: looks('Font'),
    inputs: [0, 1],
    output: Types.Dynamic,
    create: ([source], values, context) =>
      source === undefined ? currentValue('Font', values, context) : map(source, () => values.Font),
  }),
];
