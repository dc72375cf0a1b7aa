import { readFileSync, statSync } from 'node:fs';
import { causeOf, ShohinError } from './errors.js';

export const MEGABYTE = 1024 * 1024;

export function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return third === 0 && fourth === 0 ? 'utf-32' : 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (first === 0 && second === 0 && third === 0xfe) return 'utf-32';
  // With no mark, UTF-16 shows by the zero half of its first character.
  if (first !== 0 && second === 0) return 'utf-16le';
  if (first === 0 && second > 0) return 'utf-16be';
  return 'utf-8';
}

function firstLineWithBadBytes(bytes: Uint8Array, encoding: string): number {
  const text = new TextDecoder(encoding).decode(bytes);
  return text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
}

/** Text from UTF-8 or UTF-16, with or without a byte-order mark. Other bytes are refused, since a code page is a guess. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  const hint = 'save it as UTF-8';
  if (encoding === 'utf-32') throw new ShohinError('bad-encoding', 'the file is in UTF-32', { file, line: 1, hint });
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    if (encoding === 'utf-8' && bytes.subarray(0, 1024).includes(0)) {
      throw new ShohinError('bad-encoding', 'the file is not text', { file, line: 1, hint: 'is it the right file?' });
    }
    const line = firstLineWithBadBytes(bytes, encoding);
    throw new ShohinError('bad-encoding', `the text is not valid ${encoding.toUpperCase()}`, { file, line, hint });
  }
}

/** Nothing, if Node does not know the code page or the bytes are not in it. */
export function decodeCodePage(bytes: Uint8Array, codePage: string): string | undefined {
  try {
    // Only as a stream does Node 20 decode Windows-1252 and not Latin-1, which lacks € and curly quotes.
    const decoder = new TextDecoder(codePage, { fatal: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** The bytes of a user's file, refused before reading if there are more than `maxBytes`. */
export function readBytes(path: string, maxBytes: number, shownAs: string = path): Buffer {
  try {
    const stats = statSync(path);
    if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error('it is a device');
    if (stats.size <= maxBytes) return readFileSync(path);
  } catch (cause) {
    throw new ShohinError('unreadable-file', `cannot read the file: ${causeOf(cause)}`, { file: shownAs, cause });
  }
  throw tooLarge(shownAs, maxBytes);
}

export function tooLarge(file: string, maxBytes: number): ShohinError {
  return new ShohinError('limit', `the file is larger than the limit of ${maxBytes / MEGABYTE} MB`, { file });
}

export function readTextFile(path: string, maxBytes: number, shownAs: string = path): string {
  return decodeText(readBytes(path, maxBytes, shownAs), shownAs);
}
