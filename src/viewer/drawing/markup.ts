export type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Content = Markup | string | false | undefined;

/** An element as data. A string in it is always text, so no name from a workflow can become an element. */
export interface Markup {
  readonly tag: string;
  readonly attributes: readonly (readonly [name: string, value: string])[];
  readonly children: readonly (Markup | string)[];
}

export function markup(tag: string, attributes: Attributes = {}, ...children: (Content | Content[])[]): Markup {
  return {
    tag,
    attributes: Object.entries(attributes).flatMap(([name, value]) =>
      value === undefined ? [] : [[name, String(value)] as const],
    ),
    children: children.flat().filter((child) => child !== false && child !== undefined),
  };
}

/** XML has no way to write most control characters, nor half of a surrogate pair. */
const UNWRITABLE = /(?![\t\n])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

export function escapeText(text: string): string {
  return text.replace(UNWRITABLE, '\uFFFD').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function toXml(content: Markup | string): string {
  if (typeof content === 'string') return escapeText(content);
  const { tag, attributes, children } = content;
  const opening = [tag, ...attributes.map(([name, value]) => `${name}="${escapeText(value)}"`)].join(' ');
  const element = children.length === 0 ? `<${opening}/>` : `<${opening}>${children.map(toXml).join('')}</${tag}>`;
  return tag === 'g' || tag === 'svg' ? `${element}\n` : element;
}
