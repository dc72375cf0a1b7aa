import { defineEnum, Types } from '../../src/dotnet/index.js';
import { LETTERS, numbered, runOf } from '../kit/keyboard/key-names.js';
import { WINDOWS_KEYS, WINDOWS_MODIFIERS } from '../kit/keyboard/windows-keys.js';

const namespace = 'OpenTK.Input';

const KEYS = {
  ...runOf(0, 'Unknown ShiftLeft/LShift ShiftRight/RShift ControlLeft/LControl ControlRight/RControl'),
  ...runOf(5, `AltLeft/LAlt AltRight/RAlt WinLeft/LWin WinRight/RWin Menu ${numbered('F', 1, 35)}`),
  ...runOf(45, 'Up Down Left Right Enter Escape Space Tab BackSpace/Back Insert Delete PageUp PageDown Home End'),
  ...runOf(60, `CapsLock ScrollLock PrintScreen Pause NumLock Clear Sleep ${numbered('Keypad', 0, 9)}`),
  ...runOf(77, 'KeypadDivide KeypadMultiply KeypadSubtract/KeypadMinus KeypadAdd/KeypadPlus'),
  ...runOf(81, `KeypadDecimal/KeypadPeriod KeypadEnter ${LETTERS} ${numbered('Number', 0, 9)}`),
  ...runOf(119, 'Tilde/Grave Minus Plus BracketLeft/LBracket BracketRight/RBracket Semicolon Quote Comma Period'),
  ...runOf(128, 'Slash BackSlash NonUSBackSlash LastKey'),
};

export const MODIFIERS = { Alt: 1, Control: 2, Shift: 4 };

export const Key = defineEnum({ name: 'Key', namespace, members: KEYS });
export const KeyModifiers = defineEnum({
  name: 'KeyModifiers',
  namespace,
  members: MODIFIERS,
  flags: true,
  underlying: Types.Byte,
});

/** The keys that Windows names otherwise, apart from the digits. */
const WINDOWS_NAMES: Readonly<Record<string, string>> = {
  ...{ ShiftLeft: 'LShiftKey', ShiftRight: 'RShiftKey', ControlLeft: 'LControlKey', ControlRight: 'RControlKey' },
  ...{ AltLeft: 'LMenu', AltRight: 'RMenu', Menu: 'Apps', ScrollLock: 'Scroll', KeypadDecimal: 'Decimal' },
  ...{ KeypadDivide: 'Divide', KeypadMultiply: 'Multiply', KeypadSubtract: 'Subtract', KeypadAdd: 'Add' },
  ...{ Tilde: 'Oemtilde', Minus: 'OemMinus', Plus: 'Oemplus', BracketLeft: 'Oem4', BracketRight: 'Oem6' },
  ...{ Semicolon: 'Oem1', Quote: 'Oem7', Comma: 'Oemcomma', Period: 'OemPeriod', Slash: 'Oem2', BackSlash: 'Oem5' },
};

function windowsCodeOf(name: string): number | undefined {
  const windowsName = WINDOWS_NAMES[name] ?? name.replace(/^Number/, 'D').replace(/^Keypad(?=\d)/, 'NumPad');
  return WINDOWS_KEYS[windowsName];
}

const BY_WINDOWS_CODE = new Map(Object.entries(KEYS).map(([name, key]) => [windowsCodeOf(name), key]));

export function openTkKeyOf(windowsCode: number): number {
  return BY_WINDOWS_CODE.get(windowsCode) ?? KEYS.Unknown;
}

export function openTkModifiersOf(windowsModifiers: number): number {
  const held = (['Alt', 'Control', 'Shift'] as const).filter((name) => windowsModifiers & WINDOWS_MODIFIERS[name]);
  return held.reduce((bits, name) => bits | MODIFIERS[name], 0);
}
