import { ShohinError } from '../support/errors.js';
import { MEGABYTE } from '../support/text-file.js';

const LONGEST_LINE = 64 * MEGABYTE;

/** Cuts text that comes in pieces at CR, LF or CRLF. */
export class LineSplitter {
  private unended = '';
  private afterReturn = false;

  push(piece: string): string[] {
    if (piece === '') return [];
    const text = this.afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    this.afterReturn = text.endsWith('\r');
    const lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
    lines[0] = this.unended + lines[0];
    this.unended = lines.pop()!;
    if (this.unended.length > LONGEST_LINE) {
      throw new ShohinError('limit', `a line is longer than the limit of ${LONGEST_LINE / MEGABYTE} MB`);
    }
    return lines;
  }

  /** The last line, if nothing ended it. */
  end(): string[] {
    return this.unended === '' ? [] : [this.unended];
  }
}
