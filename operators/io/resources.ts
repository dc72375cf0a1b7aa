import { defineOperator } from '../../src/compiler/index.js';
import { Types, unit } from '../../src/dotnet/index.js';
import { Handle } from '../kit/handle.js';

/** Resources are textures, meshes and sounds. Whatever declares them is missing here, or replaced in a test. */
export const LoadResources = defineOperator({
  name: 'LoadResources',
  summary: 'Signals that each set of resources is ready. With no screen or sound card, there is nothing to load.',
  inputs: 1,
  accepts: [Types.Dynamic],
  output: Handle,
  transform: () => unit,
});
