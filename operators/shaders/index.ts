import type { OperatorPackage } from '../../src/compiler/index.js';
import { OPENTK_TYPES } from '../../src/dotnet/vectors/opentk.js';
import { FrameEvent, FrameEventArguments, NativeWindow, ShaderWindow, TimeStep } from '../kit/screen/types.js';
import { Camera, cameraOperators } from './cameras.js';
import { Delay, DelaySubscription } from './delays.js';
import { drawingOperators, sceneOperators } from './drawing.js';
import { matrixOperators, MatrixOrder } from './matrices.js';
import { resourceOperators, SceneResources } from './resources.js';
import { Texture, textureOperators } from './textures.js';
import { Timer } from './timer.js';
import { VSyncMode, windowOperators } from './window.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Shaders',
    namespace: 'Bonsai.Shaders',
    operators: [
      ...[...windowOperators, Timer, Delay, DelaySubscription],
      ...[...drawingOperators, ...resourceOperators, ...textureOperators, ...matrixOperators, ...cameraOperators],
    ],
    types: [
      ...[FrameEvent, FrameEventArguments, TimeStep, NativeWindow, ShaderWindow, VSyncMode],
      ...[Texture, Camera, MatrixOrder, ...OPENTK_TYPES],
    ],
  },
  {
    assembly: 'Bonsai.Shaders.Rendering',
    namespace: 'Bonsai.Shaders.Rendering',
    operators: [SceneResources, ...sceneOperators],
  },
];
