import type { TextData } from '../../protocol.js';
import { box, html } from '../dom.js';
import type { Plot } from './plot.js';

const MOST_LINES = 300;

/** The newest elements as lines of text. It follows the end unless it has been scrolled up. */
export class TextPlot implements Plot<TextData> {
  private readonly list = box('log');

  constructor(body: HTMLElement) {
    body.append(this.list);
  }

  add({ samples }: TextData): void {
    const { list } = this;
    const follows = list.scrollTop + list.clientHeight >= list.scrollHeight - 8;
    for (const [seconds, count, text] of samples.slice(-MOST_LINES)) {
      list.append(
        box('line', html('span', {}, `#${count}`), html('span', {}, `${seconds.toFixed(3)} s`), html('samp', {}, text)),
      );
    }
    while (list.childElementCount > MOST_LINES) list.firstElementChild!.remove();
    if (follows) list.scrollTop = list.scrollHeight;
  }
}
