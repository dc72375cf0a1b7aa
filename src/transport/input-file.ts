import { closeSync, openSync, readSync } from 'node:fs';
import type { OperatorContext } from '../runtime/index.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { MEGABYTE } from '../support/text-file.js';
import { LineSplitter } from './line-splitter.js';
import { looksMisread, MarkedTextDecoder } from './text-decoding.js';

const CHUNK_BYTES = 1 << 15;
const LONGEST_TEXT = 256 * MEGABYTE;

/** A text file that is read a chunk at a time. */
export class InputFile {
  /** As messages show it. */
  readonly path: string;
  /** The number of the line that `readLine` gave last. */
  lineNumber = 0;
  private descriptor: number | undefined;
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  private readonly decoder = new MarkedTextDecoder();
  private readonly splitter = new LineSplitter();
  private lines: string[] = [];
  private next = 0;

  constructor(
    written: string,
    private readonly context: Pick<OperatorContext, 'resolvePath' | 'warn'>,
  ) {
    const path = context.resolvePath(written, 'read');
    this.path = shownPath(path);
    this.descriptor = this.attempt(() => openSync(path, 'r'));
  }

  readLine(): string | undefined {
    while (this.next === this.lines.length) {
      if (this.descriptor === undefined) return undefined;
      this.lines = this.splitter.push(this.readChunk());
      if (this.descriptor === undefined) this.lines.push(...this.splitter.end());
      this.next = 0;
    }
    this.lineNumber += 1;
    return this.lines[this.next++];
  }

  readToEnd(): string {
    let text = '';
    while (this.descriptor !== undefined) {
      text += this.readChunk();
      if (text.length > LONGEST_TEXT) {
        throw new ShohinError('limit', `${this.path} is larger than the limit of ${LONGEST_TEXT / MEGABYTE} MB`, {
          hint: 'CsvReader reads a file of any size, a line at a time',
        });
      }
    }
    return text;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private readChunk(): string {
    const length = this.attempt(() => readSync(this.descriptor!, this.chunk));
    if (length === 0) this.close();
    const text = this.decoder.decode(length === 0 ? undefined : this.chunk.subarray(0, length));
    if (looksMisread(text)) {
      this.context.warn(`${this.path} is not valid UTF-8, so some characters are misread`, 'save it as UTF-8');
    }
    return text;
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      throw new ShohinError('unreadable-file', `cannot read ${this.path}: ${causeOf(cause)}`, { cause });
    }
  }
}
