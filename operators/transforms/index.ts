import type { OperatorPackage } from '../../src/compiler/index.js';
import { binaryOperators } from './binary.js';
import { Index } from './element-at.js';
import { Format } from './format.js';
import { GetValueOrDefault } from './get-value-or-default.js';
import { HasFlag } from './has-flag.js';
import { MemberSelector } from './member-selector.js';
import { Parse } from './parse.js';
import { unaryOperators } from './unary.js';

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Core',
    namespace: 'Bonsai.Expressions',
    operators: [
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
