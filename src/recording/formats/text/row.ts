const [TAB, LF, CR, SPACE, QUOTE, PLUS, MINUS, ZERO] = [...'\t\n\r "+-0'].map((text) => text.charCodeAt(0));
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/**
 * A cursor over delimited text. Cells stay bytes until asked for: making a string of each, as CSV libraries do, takes
 * longer than decoding the recording.
 */
export class Row {
  /** The line that it starts on. */
  line = 0;
  width = 0;
  /** Where it starts and ends in the bytes, without its line end. */
  start = 0;
  end = 0;
  hasOpenQuote = false;

  private readonly separator: number;
  /** Each cell's start and end. */
  private edges = new Int32Array(64);
  private next: number;
  private nextLine: number;

  /** A space for `separator` stands for any run of spaces and tabs. */
  constructor(
    readonly bytes: Buffer,
    separator: string,
    from = 0,
    line = 1,
  ) {
    this.separator = separator.charCodeAt(0);
    this.next = from;
    this.nextLine = line;
  }

  /** Whether the text stops in this row, with no line end. */
  get isUnfinished(): boolean {
    return this.end >= this.bytes.length;
  }

  /** Moves to the next row, if there is one. */
  advance(): boolean {
    const { bytes, separator } = this;
    const { length } = bytes;
    let at = (this.start = this.next);
    if (at >= length) return false;
    this.line = this.nextLine++;
    this.hasOpenQuote = false;
    // Files that were joined end to end have a byte-order mark at each seam.
    if (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) at = this.start += 3;
    const other = separator === SPACE ? TAB : separator;
    let count = 0;
    let byte: number;
    do {
      if (separator === SPACE) {
        while (bytes[at] === SPACE || bytes[at] === TAB) at++;
        if (count > 0 && (at >= length || bytes[at] === LF || bytes[at] === CR)) {
          byte = bytes[at++];
          break;
        }
      }
      if (count === this.edges.length) this.widen();
      this.edges[count++] = at;
      if (at < length && bytes[at] === QUOTE) at = this.pastQuoted(at);
      for (byte = LF; at < length; at++, byte = LF) {
        byte = bytes[at];
        if (byte === separator || (byte <= CR && (byte === LF || byte === CR || byte === other))) break;
      }
      this.edges[count++] = at++;
    } while (byte !== LF && byte !== CR);
    this.width = count >> 1;
    this.end = at - 1;
    this.next = byte === CR && bytes[at] === LF ? at + 1 : at;
    return true;
  }

  /** The cell as it was written, less any quotation marks. Empty past the row's end. */
  text(column: number): string {
    if (column >= this.width) return '';
    const text = this.bytes.toString('utf8', this.edges[2 * column], this.edges[2 * column + 1]);
    return text[0] === '"' ? text.trimEnd().slice(1, -1).replaceAll('""', '"') : text;
  }

  cells(): string[] {
    return Array.from({ length: this.width }, (_, column) => this.text(column).trim());
  }

  /** The same for cells that are spelt the same, and cheaper than their text. */
  key(column: number): number | string {
    const from = this.edges[2 * column];
    const to = this.edges[2 * column + 1];
    if (column >= this.width || to - from > 6) return this.text(column);
    let key = 1;
    for (let at = from; at < to; at++) key = key * 256 + this.bytes[at];
    return key;
  }

  /** The cell's value if it is only a sign, digits and this decimal mark; else NaN. It is rounded as `Number` does. */
  plainNumber(column: number, mark: number): number {
    const { bytes } = this;
    const from = this.edges[2 * column];
    const to = this.edges[2 * column + 1];
    const first = bytes[from] === MINUS || bytes[from] === PLUS ? from + 1 : from;
    let digits = 0;
    let markAt = -1;
    for (let at = first; at < to; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (bytes[at] === mark && markAt < 0) markAt = at;
      else return NaN;
    }
    const decimals = markAt < 0 ? 0 : to - markAt - 1;
    if (to - first <= (markAt < 0 ? 0 : 1) || to - first > 40) return NaN;
    if (digits > Number.MAX_SAFE_INTEGER || decimals >= POWERS_OF_TEN.length)
      return Number(bytes.toString('latin1', from, to).replace(',', '.'));
    return (bytes[from] === MINUS ? -digits : digits) / POWERS_OF_TEN[decimals];
  }

  private pastQuoted(opening: number): number {
    const { bytes } = this;
    let lines = 0;
    for (let at = opening + 1; at < bytes.length; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) lines++;
      if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
      let after = at;
      while (bytes[after] === SPACE && this.separator !== SPACE) after++;
      if (after < bytes.length && bytes[after] !== this.separator && bytes[after] > CR) break;
      this.nextLine += lines;
      return at;
    }
    this.hasOpenQuote = true;
    return opening + 1;
  }

  private widen(): void {
    const full = this.edges;
    this.edges = new Int32Array(2 * full.length);
    this.edges.set(full);
  }
}

export function cellsOf(line: string, separator: string): string[] {
  const row = new Row(Buffer.from(line), separator);
  return row.advance() ? row.cells() : [];
}
