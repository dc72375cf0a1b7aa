import type { Diagram } from '../drawing/diagram.js';
import { button, html } from './dom.js';
import { linkTo, wayTo } from './links.js';
import { SearchIndex, type Hit } from './search-index.js';

const SHOWN_AT_ONCE = 100;
const EXCERPT = { before: 30, length: 110 };

/** The search box, and the list of what it finds. `/` goes to the box, and Enter there to the next node. */
export class SearchPanel {
  readonly input = html('input', {
    type: 'search',
    className: 'search',
    placeholder: 'Search names, operators and values  ( / )',
    ariaLabel: 'Search',
    spellcheck: false,
    autocomplete: 'off',
  });
  private readonly count = html('h2', { ariaLive: 'polite' });
  private readonly list = html('ul', { className: 'links' });
  private readonly more = button('Show more', () => this.showMore());
  readonly element = html('section', { className: 'results', hidden: true }, this.count, this.list, this.more);
  private index: SearchIndex | undefined;
  private hits: readonly Hit[] = [];
  private current = -1;

  constructor(private readonly diagram: Diagram) {
    this.input.oninput = () => this.search();
    this.input.onkeydown = (event) => this.onKeyInBox(event);
    this.list.onclick = ({ target }) => this.setCurrent(this.links().indexOf((target as Element).closest('a')!));
    this.list.onkeydown = (event) => this.onKeyInList(event);
    addEventListener('keydown', (event) => {
      if (event.key !== '/' || (event.target as Element).matches('input, select')) return;
      event.preventDefault();
      this.input.focus();
      this.input.select();
    });
  }

  private search(): void {
    const { value } = this.input;
    const { length } = (this.hits = (this.index ??= new SearchIndex(this.diagram)).find(value));
    this.count.textContent = `${length === 0 ? 'No' : length.toLocaleString('en')} ${length === 1 ? 'match' : 'matches'}`;
    this.element.hidden = value.trim() === '';
    this.current = -1;
    this.list.replaceChildren();
    this.showMore();
    this.element.scrollTop = 0;
  }

  private showMore(): void {
    const shown = this.list.childElementCount;
    this.list.append(...this.hits.slice(shown, shown + SHOWN_AT_ONCE).map((hit) => this.itemOf(hit)));
    this.more.hidden = this.list.childElementCount === this.hits.length;
  }

  private itemOf({ node, around, property }: Hit): HTMLElement {
    const { id, label, typeName, disabled, change } = node;
    const notes = [label !== typeName && typeName, disabled && 'disabled', change === 'removed' && change];
    const link = linkTo(
      id,
      html('b', {}, label),
      html('span', {}, ` ${notes.filter(Boolean).join(', ')}`),
      property && html('code', {}, `${property[0]}: ${this.excerptOf(property[1])}`),
      html('small', {}, wayTo(around)),
    );
    return html('li', {}, link);
  }

  private excerptOf(value: string): string {
    const found = this.input.value
      .toLowerCase()
      .match(/\S+/g)!
      .map((word) => value.toLowerCase().indexOf(word));
    const from = value.length <= EXCERPT.length ? 0 : Math.max(0, Math.max(...found) - EXCERPT.before);
    const to = from + EXCERPT.length;
    return `${from > 0 ? '…' : ''}${value.slice(from, to)}${to < value.length ? '…' : ''}`;
  }

  private links(): HTMLAnchorElement[] {
    return [...this.list.querySelectorAll('a')];
  }

  private setCurrent(current: number): void {
    this.current = current;
    this.links().forEach((link, index) => (link.ariaCurrent = index === current ? 'true' : null));
  }

  private onKeyInBox(event: KeyboardEvent): void {
    const { length } = this.hits;
    if (event.key === 'Escape') {
      this.input.value = '';
      this.search();
    } else if (event.key === 'ArrowDown') {
      event.preventDefault();
      this.links()[Math.max(0, this.current)]?.focus();
    } else if (event.key === 'Enter' && length > 0) {
      const next = (event.shiftKey ? Math.max(0, this.current) - 1 + length : this.current + 1) % length;
      while (next >= this.list.childElementCount) this.showMore();
      this.links()[next].click();
      this.links()[next].scrollIntoView({ block: 'nearest' });
    }
  }

  private onKeyInList(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    const links = this.links();
    const next = links.indexOf(event.target as HTMLAnchorElement) + (event.key === 'ArrowDown' ? 1 : -1);
    (next < 0 ? this.input : links[next])?.focus();
  }
}
