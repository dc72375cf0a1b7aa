import type { HarpMessage } from '../message.js';
import { MessageFile } from '../message-file.js';
import type { LogFile } from './survey.js';

/** One register's files, one after another, as when a log is cut into hours. */
class Strand {
  message: HarpMessage | undefined;
  /** A message with no time stays behind the one before it. */
  seconds = -Infinity;
  private reader: MessageFile | undefined;
  private index = -1;

  constructor(private readonly files: readonly LogFile[]) {
    this.advance();
  }

  get file(): LogFile {
    return this.files[this.index];
  }

  advance(): void {
    while ((this.message = this.reader?.next()) === undefined && this.index + 1 < this.files.length) {
      this.reader = new MessageFile(this.files[++this.index].path);
    }
    if (this.message?.IsTimestamped) this.seconds = this.message.seconds();
  }

  close(): void {
    this.reader?.close();
  }
}

/** The messages of several files in order of time. Those of one file keep their order, even if its time steps back. */
export class MergedLog {
  /** The file of the message that `next` gave last. */
  file: LogFile | undefined;
  private strands: Strand[];

  constructor(files: readonly LogFile[]) {
    const byRegister = new Map<string, LogFile[]>();
    for (const file of files) {
      const key = `${file.device} ${[...file.shapes.keys()].join()}`;
      byRegister.set(key, [...(byRegister.get(key) ?? []), file]);
    }
    this.strands = Array.from(byRegister.values(), (each) => new Strand(each)).filter(({ message }) => message);
  }

  next(): HarpMessage | undefined {
    let first = this.strands[0];
    if (first === undefined) return undefined;
    for (const strand of this.strands) if (strand.seconds < first.seconds) first = strand;
    const { message } = first;
    this.file = first.file;
    first.advance();
    if (first.message === undefined) this.strands = this.strands.filter((strand) => strand !== first);
    return message;
  }

  close(): void {
    for (const strand of this.strands.splice(0)) strand.close();
  }
}
