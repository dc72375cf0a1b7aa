// Apart from index.ts, so that a workflow with only Windows' keys loads no vectors.
import { defineOperator, property, type OperatorPackage } from '../../src/compiler/index.js';
import { defineClass, method, nullableOf, Types } from '../../src/dotnet/index.js';
import { derived } from '../../src/dotnet/vectors/struct.js';
import { Keyboard, type KeyEvent } from '../kit/keyboard/keyboard.js';
import { WINDOWS_KEYS, WINDOWS_MODIFIERS } from '../kit/keyboard/windows-keys.js';
import { Screen } from '../kit/screen/screen.js';
import { windowEventOf } from '../kit/screen/types.js';
import { Key, openTkKeyOf } from './opentk-keys.js';
import { polling } from './polling.js';
import { shadersMouseOperators, shadersMouseTypes } from './shaders-mouse.js';

const { Boolean: Bool, Char } = Types;
const namespace = 'OpenTK.Input';

type Held = { readonly keys: readonly number[] };

const isDown = ({ keys }: Held, key: number): boolean => keys.includes(key);

const KeyboardState = defineClass<Held>({
  name: 'KeyboardState',
  namespace,
  valueType: true,
  members: [
    { name: 'keys', type: Types.Dynamic, unlisted: true },
    derived<Held>('IsAnyKeyDown', Bool, ({ keys }) => keys.length > 0),
    derived('IsConnected', Bool, () => true),
  ],
  methods: [
    method('IsKeyDown', [Key], Bool, isDown),
    method('IsKeyUp', [Key], Bool, (held: Held, key: number) => !isDown(held, key)),
  ],
  indexer: { parameters: [Key], returns: Bool, get: isDown },
  defaultValue: () => ({ keys: [] }),
});

const KEY_CODES = [...new Set(Object.values(WINDOWS_KEYS))].filter((code) => openTkKeyOf(code) !== 0);

const KeyboardPoll = polling(
  'Keyboard',
  'the keys that are down',
  KeyboardState,
  { Index: property(nullableOf(Types.Int32), null, 'Has no effect: there is one keyboard.') },
  (context) => {
    const keyboard = Keyboard.of(context);
    return { keys: KEY_CODES.filter((code) => keyboard.isDown(context, code)).map(openTkKeyOf) };
  },
);

/** Only for the keys that type the same on every layout. Their Windows codes are their characters'. */
function characterOf({ code, modifiers }: KeyEvent): string | undefined {
  const key = String.fromCharCode(code);
  if (modifiers === 0 && /[A-Z0-9 ]/.test(key)) return key.toLowerCase();
  return modifiers === WINDOWS_MODIFIERS.Shift && /[A-Z ]/.test(key) ? key : undefined;
}

const KeyPress = defineOperator({
  name: 'KeyPress',
  summary: 'Gives an event for each letter, digit or space that is typed.',
  properties: { KeyChar: property(nullableOf(Char), null, 'The character to accept: any if not set.') },
  inputs: 0,
  output: windowEventOf(defineClass({ name: 'KeyPressEventArgs', namespace: 'OpenTK', members: { KeyChar: Char } })),
  create(_, wanted, context) {
    const screen = Screen.of(context);
    const events = Keyboard.of(context).watch(context, (event) => {
      const KeyChar = event.isDown ? characterOf(event) : undefined;
      const isWanted = KeyChar !== undefined && (wanted.KeyChar ?? KeyChar) === KeyChar;
      return isWanted ? { Sender: screen.window?.value ?? null, EventArgs: { KeyChar } } : undefined;
    });
    return screen.untilClosed(events);
  },
});

export const packages: readonly OperatorPackage[] = [
  {
    assembly: 'Bonsai.Shaders',
    namespace: 'Bonsai.Shaders.Input',
    operators: [...shadersMouseOperators, KeyboardPoll, KeyPress],
    types: [...shadersMouseTypes, KeyboardState],
  },
];
