import type { Printed } from '../protocol.js';
import { box, html, setText } from './dom.js';

/** What the run has printed and warned of. When decoding ends, that is its summary. */
export class PrintedPanel {
  cursor = 0;
  private readonly heading = html('h2');
  private readonly messages = box('messages');
  private readonly text = box('text');
  readonly element = html('section', { className: 'printed', hidden: true }, this.heading, this.messages, this.text);

  update(printed: Printed | undefined, isSummary: boolean): void {
    setText(this.heading, isSummary ? 'Summary' : 'Printed');
    const isResized = this.element.classList.contains('summary') !== isSummary;
    const { text } = this;
    const follows = text.scrollTop + text.clientHeight >= text.scrollHeight - 8;
    this.element.classList.toggle('summary', isSummary);
    if (printed !== undefined) this.show(printed);
    if (follows && (printed !== undefined || isResized)) text.scrollTop = text.scrollHeight;
  }

  private show({ cursor, text, warnings, notes }: Printed): void {
    this.cursor = cursor;
    this.element.hidden = false;
    this.messages.replaceChildren(
      ...warnings.map((warning) => box('warning', `Warning: ${warning}`)),
      ...notes.map((note) => box('note', note)),
    );
    this.text.replaceChildren(...text.split('\n').slice(-200).map(lineOf));
  }
}

/** A label that is padded to line up its value gets a column of its own, since the panel is too narrow for both. */
function lineOf(line: string): HTMLElement {
  const [, label, value] = /^(\S.{0,12}?) {2,}(\S.*)$/.exec(line) ?? [];
  return label === undefined ? box('plain', line) : box('pair', html('span', {}, label), ' ', html('b', {}, value));
}
