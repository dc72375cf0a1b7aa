import { combinator, externalized, INPUT, node, OUTPUT, workflowsUsing } from '../kit/workflow-text.js';

// The two flat views, through which nearly all of a stimulus's frames go. BonVision's own files, if found, come first.

const workflow = workflowsUsing('gl', 'Bonsai.Shaders');

const projection = (type: string, sides: Readonly<Record<string, number>>): string => {
  const settings = Object.entries({ ...sides, NearClip: -500, FarClip: 500 });
  return combinator(type, settings.map(([name, value]) => `<gl:${name}>${value}</gl:${name}>`).join(''));
};

const WHOLE_SPHERE = { Left: -180, Right: 180, Bottom: -90, Top: 90 };

// prettier-ignore
export const VIEWS: Readonly<Record<string, string>> = {
  'Environment.OrthographicView.bonsai': workflow(
    'Gives a projection in degrees of visual angle for each element.',
    [INPUT, externalized(...Object.keys(WHOLE_SPHERE)), projection('gl:CreateOrthographicOffCenter', WHOLE_SPHERE), OUTPUT],
    [[0, 2], [1, 2, 2], [2, 3]],
  ),
  'Environment.NormalizedView.bonsai': workflow(
    'Gives a projection for each element in which the window is 2 high, and as wide as its shape makes it.',
    [
      INPUT,
      combinator('gl:AspectRatio'),
      node('Multiply', '<Operand xsi:type="FloatProperty"><Value>2</Value></Operand>'),
      node('InputMapping', '<PropertyMappings><Property Name="Width" /></PropertyMappings>'),
      projection('gl:CreateOrthographic', { Height: 2 }),
      OUTPUT,
    ],
    [[0, 1], [1, 2], [2, 3], [3, 4], [4, 5]],
  ),
};
