import { defineOperator, property } from '../../src/compiler/index.js';
import { defer } from '../../src/runtime/index.js';
import { Types } from '../../src/dotnet/index.js';
import { Keyboard, type KeyEvent } from '../kit/keyboard/keyboard.js';
import { KEY_CODE_MASK, Keys } from '../kit/keyboard/windows-keys.js';

const Filter = property(Keys, 0, 'The key to accept, with any modifiers that must be held: any key if None.');

/** Modifiers that the filter does not name may be held too. */
function passes({ code, modifiers }: KeyEvent, filter: number): boolean {
  return filter === 0 || (code === (filter & KEY_CODE_MASK) && (filter & ~KEY_CODE_MASK & ~modifiers) === 0);
}

const KeyDown = defineOperator({
  name: 'KeyDown',
  summary: 'Gives each key that is pressed.',
  properties: {
    Filter,
    SuppressRepetitions: property(Types.Boolean, false, 'Whether to give nothing more until a key is released.'),
  },
  inputs: 0,
  output: Keys,
  create: (_, { Filter, SuppressRepetitions }, context) =>
    defer(() => {
      let isHeld = false;
      return Keyboard.of(context).watch(context, (event) => {
        if (!passes(event, Filter)) return undefined;
        const isSuppressed = SuppressRepetitions && isHeld;
        isHeld = event.isDown;
        return event.isDown && !isSuppressed ? event.code : undefined;
      });
    }),
});

const KeyUp = defineOperator({
  name: 'KeyUp',
  summary: 'Gives each key that is released.',
  properties: { Filter },
  inputs: 0,
  output: Keys,
  create: (_, { Filter }, context) =>
    Keyboard.of(context).watch(context, (event) => (!event.isDown && passes(event, Filter) ? event.code : undefined)),
});

const KeyState = defineOperator({
  name: 'KeyState',
  summary: 'Gives, for each element, whether a key is down.',
  properties: { Filter: property(Keys, 0, 'The key to look at.') },
  inputs: 1,
  output: Types.Boolean,
  transform: (_, { Filter }, context) => Keyboard.of(context).isDown(context, Filter),
});

export const windowsOperators = [KeyDown, KeyUp, KeyState];
