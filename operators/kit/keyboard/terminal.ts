import { emitKeypressEvents, type Interface, type Key } from 'node:readline';
import { PassThrough, type Readable } from 'node:stream';
import type { ReadStream } from 'node:tty';
import { listenToInput } from '../../../src/transport/standard-input.js';
import { WINDOWS_KEYS, WINDOWS_MODIFIERS } from './windows-keys.js';

/** How long an Escape waits to see whether it starts the sequence of another key. */
const ESCAPE_MILLISECONDS = 30;

/** The keys of a US keyboard that are not letters: what each types, alone and with Shift. */
const SYMBOLS = Object.entries({
  ...{ D0: '0)', D1: '1!', D2: '2@', D3: '3#', D4: '4$', D5: '5%', D6: '6^', D7: '7&', D8: '8*', D9: '9(' },
  ...{ Oem1: ';:', Oemplus: '=+', Oemcomma: ',<', OemMinus: '-_', OemPeriod: '.>', Oem2: '/?', Oem3: '`~' },
  ...{ Oem4: '[{', Oem5: '\\|', Oem6: ']}', Oem7: '\'"' },
});

const BY_READLINE_NAME = new Map([
  ...Object.entries(WINDOWS_KEYS).map(([name, code]) => [name.toLowerCase(), code] as const),
  ['backspace', WINDOWS_KEYS.Back],
]);

/** A key with its modifiers, as a value of Keys. */
function keysOf({ name = '', sequence = '', shift, ctrl, meta }: Key): number | undefined {
  const { Shift, Control, Alt } = WINDOWS_MODIFIERS;
  const isAlt = meta && sequence !== '\x1b';
  const modifiers = (shift ? Shift : 0) | (ctrl ? Control : 0) | (isAlt ? Alt : 0);
  const named = BY_READLINE_NAME.get(name);
  if (named !== undefined) return named | modifiers;
  const typed = sequence.length === 2 && meta ? sequence[1] : sequence;
  const symbol = typed.length === 1 ? SYMBOLS.find(([, characters]) => characters.includes(typed)) : undefined;
  return symbol && WINDOWS_KEYS[symbol[0]] | modifiers | (symbol[1][1] === typed ? Shift : 0);
}

/** Reports each key that is typed, until the result is called. A terminal is in raw mode meanwhile. */
export function listenToKeys(stdin: Readable, press: (keys: number) => void, end: () => void): () => void {
  const terminal = (stdin as ReadStream).isTTY ? (stdin as ReadStream) : undefined;
  const wasRaw = terminal?.isRaw ?? false;
  // Readline never lets go of a stream, so it gets one of its own.
  const typed = new PassThrough();
  emitKeypressEvents(typed, { escapeCodeTimeout: ESCAPE_MILLISECONDS } as unknown as Interface);
  typed.on('keypress', (_, key: Key) => {
    // Raw mode keeps the terminal from sending this signal itself.
    if (terminal !== undefined && !wasRaw && key.sequence === '\x03') return void interrupt();
    const keys = keysOf(key);
    if (keys !== undefined) press(keys);
  });
  terminal?.setRawMode(true);
  let ending: NodeJS.Timeout | undefined;
  const stop = listenToInput(stdin, {
    receive: (bytes) => typed.emit('data', bytes),
    end: () => (ending ??= setTimeout(end, 2 * ESCAPE_MILLISECONDS)),
  });
  return () => {
    stop();
    clearTimeout(ending);
    if (terminal?.isRaw !== wasRaw) terminal?.setRawMode(wasRaw);
  };
}

/** On Windows a signal to oneself ends the process at once, with its files not flushed. */
function interrupt(): void {
  if (!process.emit('SIGINT', 'SIGINT')) process.kill(process.pid, 'SIGINT');
}
