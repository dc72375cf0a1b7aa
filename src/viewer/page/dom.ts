import type { Markup } from '../drawing/markup.js';

type Child = Node | string | false | undefined;
type Tags = HTMLElementTagNameMap;

/** An element. Strings among its children are text, never markup. */
export function html<Tag extends keyof Tags>(
  tag: Tag,
  properties: Partial<Tags[Tag]> = {},
  ...children: Child[]
): Tags[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return html('div', { className }, ...children);
}

export function button(text: string, onclick: () => void, title = ''): HTMLButtonElement {
  return html('button', { type: 'button', onclick, title, ariaLabel: title || null }, text);
}

export function toSvg({ tag, attributes, children }: Markup): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of attributes) element.setAttribute(name, value);
  for (const child of children) element.append(typeof child === 'string' ? child : toSvg(child));
  return element;
}

/** Leaves text that has not changed alone, so that it can be selected while frames arrive. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}
