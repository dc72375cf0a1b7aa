import { EOL } from 'node:os';
import type { OutputFile } from './output-file.js';

const BATCH_LENGTH = 1 << 15;
const LONGEST_WAIT_MILLISECONDS = 200;

/** Writes lines in batches, and a batch that is slow to fill after a moment. */
export class LineWriter {
  private batch = '';
  private timer: NodeJS.Timeout | undefined;
  private isOpen = true;

  /** `failLater` gets the errors that have no caller to be thrown to. */
  constructor(
    private readonly file: OutputFile,
    private readonly failLater: (error: unknown) => void,
  ) {}

  writeLine(line: string): void {
    this.batch += line + EOL;
    if (this.batch.length >= BATCH_LENGTH) this.flush();
    // This wait concerns the disk and not the workflow, so it is not on the run's clock.
    else this.timer ??= setTimeout(() => this.flushLate(), LONGEST_WAIT_MILLISECONDS).unref();
  }

  flush(): void {
    const { batch } = this;
    this.batch = '';
    if (batch !== '') this.file.write(batch);
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    clearTimeout(this.timer);
    try {
      this.flush();
    } finally {
      this.file.close();
    }
  }

  private flushLate(): void {
    this.timer = undefined;
    try {
      this.flush();
    } catch (error) {
      this.failLater(error);
    }
  }
}
