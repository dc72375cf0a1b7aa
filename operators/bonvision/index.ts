import type { OperatorPackage } from '../../src/compiler/index.js';
import { GratingParameters, gratingOperators, GratingTrial } from './gratings.js';
import { gridOperators } from './grids.js';
import { propertySources } from './properties.js';
import { VIEWS } from './views.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'BonVision',
    namespace: 'BonVision',
    operators: [...propertySources, ...gridOperators],
    workflows: VIEWS,
  },
  {
    assembly: 'BonVision',
    namespace: 'BonVision.Collections',
    operators: gratingOperators,
    types: [GratingParameters, GratingTrial],
  },
];
