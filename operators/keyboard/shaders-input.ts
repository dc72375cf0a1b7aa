import { defineOperator, property, type OperatorDefinition } from '../../src/compiler/index.js';
import { defineClass, nullableOf, Types } from '../../src/dotnet/index.js';
import { Keyboard } from '../kit/keyboard/keyboard.js';
import { Screen } from '../kit/screen/screen.js';
import { windowEventOf } from '../kit/screen/types.js';
import { Key, KeyModifiers, MODIFIERS, openTkKeyOf, openTkModifiersOf } from './opentk-keys.js';

export const KeyEventArguments = defineClass<{ readonly Modifiers: number }>({
  name: 'KeyboardKeyEventArgs',
  namespace: 'OpenTK.Input',
  members: [
    { name: 'Key', type: Key },
    { name: 'ScanCode', type: Types.UInt32 },
    ...Object.entries(MODIFIERS).map(([name, bit]) => ({
      name,
      type: Types.Boolean,
      get: ({ Modifiers }: { readonly Modifiers: number }) => (Modifiers & bit) !== 0,
    })),
    { name: 'Modifiers', type: KeyModifiers },
    { name: 'IsRepeat', type: Types.Boolean },
  ],
});

function keyEvents(name: string, action: string, wantsDown: boolean): OperatorDefinition {
  return defineOperator({
    name,
    summary: `Gives an event for each key that is ${action}.`,
    properties: {
      Key: property(nullableOf(Key), null, 'The key to accept: any if not set.'),
      Modifiers: property(nullableOf(KeyModifiers), null, 'Exactly the modifiers that must be held: any if not set.'),
    },
    inputs: 0,
    output: windowEventOf(KeyEventArguments),
    create(_, wanted, context) {
      const screen = Screen.of(context);
      const events = Keyboard.of(context).watch(context, ({ code, modifiers, isDown, isRepeat }) => {
        const [Key, Modifiers] = [openTkKeyOf(code), openTkModifiersOf(modifiers)];
        const isWanted =
          isDown === wantsDown && (wanted.Key ?? Key) === Key && (wanted.Modifiers ?? Modifiers) === Modifiers;
        return isWanted
          ? { Sender: screen.window?.value ?? null, EventArgs: { Key, ScanCode: Key, Modifiers, IsRepeat: isRepeat } }
          : undefined;
      });
      return screen.untilClosed(events);
    },
  });
}

export const shadersOperators = [keyEvents('KeyDown', 'pressed', true), keyEvents('KeyUp', 'released', false)];
