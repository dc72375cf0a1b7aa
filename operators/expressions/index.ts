import type { OperatorPackage } from '../../src/compiler/index.js';
import * as mappings from './mappings.js';
import { propertySources } from './property-sources.js';
import * as structure from './structure.js';
import * as subjectAccess from './subject-access.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Core',
    namespace: 'Bonsai.Expressions',
    operators: [...[structure, mappings, subjectAccess].flatMap((file) => Object.values(file)), ...propertySources],
  },
];
