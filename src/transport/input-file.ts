import type { OperatorContext, Sink } from '../runtime/index.js';
import { openByteSource, type ByteSource } from '../support/byte-source.js';
import { causeOf, ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { MEGABYTE } from '../support/text-file.js';
import { LineSplitter } from './line-splitter.js';
import { looksMisread, MarkedTextDecoder } from './text-decoding.js';

const LONGEST_TEXT = 256 * MEGABYTE;

/** The file is a pipe whose writer has not written that much. Ask again from `whenReady`. */
export const NOT_YET = Symbol('not yet');

/** A text file that is read a chunk at a time. No node may write it until it has all been read. */
export class InputFile {
  /** As messages show it. */
  readonly path: string;
  /** The number of the line that `readLine` gave last. */
  lineNumber = 0;
  private source: ByteSource | undefined;
  private readonly release: () => void;
  private readonly decoder = new MarkedTextDecoder();
  private readonly splitter = new LineSplitter();
  private lines: string[] = [];
  private next = 0;
  private text = '';

  constructor(
    written: string,
    private readonly context: OperatorContext,
  ) {
    const path = context.resolvePath(written, 'read');
    this.path = shownPath(path);
    this.release = context.claimFile(path, 'read');
    this.source = this.attempt(() => openByteSource(path));
  }

  readLine(): string | undefined | typeof NOT_YET {
    while (this.next === this.lines.length) {
      if (this.source === undefined) return undefined;
      const text = this.readChunk();
      if (text === NOT_YET) return text;
      this.lines = this.splitter.push(text);
      if (this.source === undefined) this.lines.push(...this.splitter.end());
      this.next = 0;
    }
    this.lineNumber += 1;
    return this.lines[this.next++];
  }

  readToEnd(): string | typeof NOT_YET {
    while (this.source !== undefined) {
      const text = this.readChunk();
      if (text === NOT_YET) return text;
      this.text += text;
      if (this.text.length > LONGEST_TEXT) {
        throw new ShohinError('limit', `${this.path} is larger than the limit of ${LONGEST_TEXT / MEGABYTE} MB`, {
          hint: 'CsvReader reads a file of any size, a line at a time',
        });
      }
    }
    return this.text;
  }

  /** Virtual time stands still meanwhile. What `read` throws goes to `out`. */
  whenReady(out: Pick<Sink, 'closed' | 'error'>, read: () => void): void {
    this.context.waitFor(this.source!.ready(), () => {
      try {
        if (!out.closed) read();
      } catch (error) {
        out.error(error);
      }
    });
  }

  close(): void {
    const { source } = this;
    this.source = undefined;
    this.release();
    source?.close();
  }

  private readChunk(): string | typeof NOT_YET {
    const bytes = this.attempt(() => this.source!.read());
    if (bytes === undefined) return NOT_YET;
    if (bytes.length === 0) this.close();
    const text = this.decoder.decode(bytes.length === 0 ? undefined : bytes);
    if (looksMisread(text)) {
      this.context.warn(`${this.path} is not valid UTF-8, so some characters are misread`, 'save it as UTF-8');
    }
    return text;
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      this.close();
      throw new ShohinError('unreadable-file', `cannot read ${this.path}: ${causeOf(cause)}`, { cause });
    }
  }
}
