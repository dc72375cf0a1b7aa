import { defineOperator, property, type OperatorDefinition, type Property } from '../../src/compiler/index.js';
import { flow } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { elementTypeOf, isDynamic, Types } from '../../src/dotnet/index.js';
import { currentValue } from '../kit/current-value.js';
import { looks } from '../kit/looks.js';

export const CONTROL = 'Name Enabled Visible Font';

// These behave as the controls do when nobody touches them.

function holding(name: string, held: string, value: Property, others: string): OperatorDefinition {
  return defineOperator({
    name,
    summary: `A control that gives its ${held}: at once, and whenever that is set.`,
    properties: { ...looks(`${CONTROL} ${others}`), [held]: value },
    inputs: 0,
    output: value.type,
    create: (_, properties, context) => currentValue(held, properties, context),
  });
}

const UNTOUCHED = 'there is no screen, so nobody can use this control';

const Button = defineOperator({
  name: 'Button',
  summary: 'A control that gives its name when it is clicked. With no screen it never is.',
  properties: looks(`${CONTROL} Text`),
  inputs: 0,
  output: Types.String,
  create: (_, __, context) => flow(() => context.warn(UNTOUCHED, 'in a test, replace it with a source')),
});

function choosing(name: string): OperatorDefinition {
  return defineOperator({
    name,
    summary: 'A control that gives the item chosen from the lists of its input. With no screen none is.',
    properties: looks(`${CONTROL} DisplayMember`),
    inputs: 1,
    output: ([input]) => {
      const item = isDynamic(input) ? input : elementTypeOf(input);
      if (item === undefined) throw new ShohinError('type-mismatch', `each element must be a list, not ${input.name}`);
      return item;
    },
    create: ([source], _, context) =>
      flow((out) => {
        context.warn(UNTOUCHED, 'in a test, replace it with a source');
        out.listen(source, { next: () => undefined, complete: () => undefined });
      }),
  });
}

const checked = property(Types.Boolean, false, 'Whether it is on.');
const selected = property(Types.String, '', 'The chosen item.');

export const controls: readonly OperatorDefinition[] = [
  Button,
  ...['CheckBox', 'RadioButton', 'ToggleButton'].map((name) => holding(name, 'Checked', checked, 'Text')),
  ...['ComboBox', 'ListBox'].map((name) => holding(name, 'SelectedItem', selected, 'Items')),
  ...['ComboBoxDataSource', 'ListBoxDataSource'].map(choosing),
  holding('Slider', 'Value', property(Types.Double, 0, 'Where it stands.'), 'Minimum Maximum DecimalPlaces'),
  holding('TextBox', 'Text', property(Types.String, '', 'What it holds.'), 'Multiline'),
];
