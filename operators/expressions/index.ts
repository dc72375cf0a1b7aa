import type { OperatorPackage } from '../../src/compiler/index.js';
import * as mappings from './mappings.js';
import { propertySources } from './property-sources.js';
import * as structure from './structure.js';
import * as subjectAccess from './subject-access.js';
import { binaryOperators } from './transforms/binary.js';
import { Index } from './transforms/element-at.js';
import { Format } from './transforms/format.js';
import { GetValueOrDefault } from './transforms/get-value-or-default.js';
import { HasFlag } from './transforms/has-flag.js';
import { MemberSelector } from './transforms/member-selector.js';
import { Parse } from './transforms/parse.js';
import { unaryOperators } from './transforms/unary.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Core',
    namespace: 'Bonsai.Expressions',
    operators: [
      ...[structure, mappings, subjectAccess].flatMap((file) => Object.values(file)),
      ...propertySources,
      ...binaryOperators,
      ...unaryOperators,
      HasFlag,
      Index,
      GetValueOrDefault,
      MemberSelector,
      Format,
      Parse,
    ],
  },
];
