import { defineOperator, type OperatorPackage } from '../../src/compiler/index.js';
import { formatterOf } from '../../src/types/index.js';

const WriteLine = defineOperator({
  name: 'WriteLine',
  summary: 'Writes each element as a line of standard output.',
  kind: 'sink',
  inputs: 1,
  build: ({ inputs: [type] }) => {
    const format = formatterOf(type);
    return { transform: (value, _, context) => (context.write(`${format(value)}\n`), value) };
  },
});

export const packages: readonly OperatorPackage[] = [
  { assembly: 'Bonsai.System', namespace: 'Bonsai.IO', operators: [WriteLine] },
];
