import { defineEnum } from '../../../src/dotnet/index.js';
import { numbered, LETTERS, runOf } from './key-names.js';

export const WINDOWS_MODIFIERS = { Shift: 0x10000, Control: 0x20000, Alt: 0x40000 };
export const KEY_CODE_MASK = 0xffff;

/** Windows' virtual-key codes. Where a code has several names, the first is the one that is printed. */
export const WINDOWS_KEYS: Readonly<Record<string, number>> = {
  ...runOf(0, 'None LButton RButton Cancel MButton XButton1 XButton2'),
  ...runOf(8, 'Back Tab LineFeed'),
  ...runOf(12, 'Clear Return/Enter'),
  ...runOf(16, 'ShiftKey ControlKey Menu Pause Capital/CapsLock KanaMode/HanguelMode/HangulMode'),
  ...runOf(23, 'JunjaMode FinalMode HanjaMode/KanjiMode'),
  ...runOf(27, 'Escape IMEConvert IMENonconvert IMEAceept/IMEAccept IMEModeChange Space PageUp/Prior Next/PageDown'),
  ...runOf(35, 'End Home Left Up Right Down Select Print Execute PrintScreen/Snapshot Insert Delete Help'),
  ...runOf(48, numbered('D', 0, 9)),
  ...runOf(65, `${LETTERS} LWin RWin Apps`),
  ...runOf(95, `Sleep ${numbered('NumPad', 0, 9)} Multiply Add Separator Subtract Decimal Divide`),
  ...runOf(112, numbered('F', 1, 24)),
  ...runOf(144, 'NumLock Scroll'),
  ...runOf(160, 'LShiftKey RShiftKey LControlKey RControlKey LMenu RMenu'),
  ...runOf(166, 'BrowserBack BrowserForward BrowserRefresh BrowserStop BrowserSearch BrowserFavorites BrowserHome'),
  ...runOf(173, 'VolumeMute VolumeDown VolumeUp MediaNextTrack MediaPreviousTrack MediaStop MediaPlayPause'),
  ...runOf(180, 'LaunchMail SelectMedia LaunchApplication1 LaunchApplication2'),
  ...runOf(186, 'Oem1/OemSemicolon Oemplus Oemcomma OemMinus OemPeriod OemQuestion/Oem2 Oemtilde/Oem3'),
  ...runOf(219, 'OemOpenBrackets/Oem4 Oem5/OemPipe Oem6/OemCloseBrackets Oem7/OemQuotes Oem8'),
  ...{ OemBackslash: 226, Oem102: 226, ProcessKey: 229, Packet: 231 },
  ...runOf(246, 'Attn Crsel Exsel EraseEof Play Zoom NoName Pa1 OemClear'),
  ...WINDOWS_MODIFIERS,
  KeyCode: KEY_CODE_MASK,
  Modifiers: ~KEY_CODE_MASK,
};

export const Keys = defineEnum({ name: 'Keys', namespace: 'System.Windows.Forms', members: WINDOWS_KEYS, flags: true });
