import { defineOperator } from '../../src/compiler/index.js';
import { nullValue } from '../../src/dotnet/faults.js';
import { formatterOf } from '../../src/dotnet/index.js';

export const WriteLine = defineOperator({
  name: 'WriteLine',
  summary: 'Writes each element as a line of standard output.',
  kind: 'sink',
  inputs: 1,
  build({ inputs: [input] }) {
    const format = formatterOf(input);
    // A nullable with no value has an empty text, where a null reference has none.
    const refusesNull = !input.valueType;
    return {
      transform(value, _, context) {
        if (refusesNull && value === null) nullValue('write a line');
        context.write(`${format(value)}\n`);
        return value;
      },
    };
  },
});
