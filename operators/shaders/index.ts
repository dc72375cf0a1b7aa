import type { OperatorPackage } from '../../src/compiler/index.js';

export const packages: readonly OperatorPackage[] = [];
