import type { RunSettings } from '../../runtime/execution.js';
import type { Printed } from '../protocol.js';

const MOST_CHARACTERS = 16_000;
const MOST_MESSAGES = 50;

/** The end of what a run has printed, and what it has warned of or told the user. */
export class Transcript {
  private text = '';
  private readonly warnings: string[] = [];
  private notes: string[] = [];
  private cursor = 0;

  /** Settings that pass everything on to where `settings` sent it. */
  tap(settings: RunSettings): Pick<RunSettings, 'stdout' | 'onLog' | 'onWarning'> {
    return {
      stdout: (text) => {
        this.text += text;
        if (this.text.length > 4 * MOST_CHARACTERS) this.text = this.text.slice(-2 * MOST_CHARACTERS);
        this.cursor += 1;
        settings.stdout?.(text);
      },
      onLog: (message) => {
        this.notes = [...this.notes, message].slice(-MOST_MESSAGES);
        this.cursor += 1;
        settings.onLog?.(message);
      },
      onWarning: (warning) => {
        const { message, hint } = warning;
        if (this.warnings.length < MOST_MESSAGES) this.warnings.push(hint ? `${message} (${hint})` : message);
        this.cursor += 1;
        settings.onWarning?.(warning);
      },
    };
  }

  /** Undefined if nothing has come since a page got `cursor`. */
  read(cursor: number): Printed | undefined {
    if (cursor === this.cursor) return undefined;
    const { text, warnings, notes } = this;
    const end = text.length > MOST_CHARACTERS ? text.slice(-MOST_CHARACTERS).replace(/^.*\n(?=.)/, '…\n') : text;
    return { cursor: this.cursor, text: end, warnings, notes };
  }
}
