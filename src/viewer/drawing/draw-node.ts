import type { Change, DiagramNode, NodeKind } from './diagram.js';
import { markup, type Markup } from './markup.js';
import { shorten, wrap } from './text.js';

export const RADIUS = 18;
/** How far a changed node's ring reaches, in radii. */
export const HALO = 1.4;
const LINE_HEIGHT = 13;
export const INK = '#1f2933';
export const FAINT = '#66727f';
const LABEL_EMS = 9.6;
export const CAPTION_EMS = 11.2;
const FEWEST_LINES = 2;

/** The hues that Bonsai's users know, and one more for nodes that hold a workflow. */
export const KIND_COLOURS: Readonly<Record<NodeKind, string>> = {
  source: '#4fae78',
  transform: '#449adf',
  combinator: '#eebb3f',
  sink: '#9b5bb3',
  property: '#8d96a0',
  nested: '#ec8a45',
};

export const CHANGE_STYLES: Readonly<Record<Change, { colour: string; tint: string; sign: string }>> = {
  added: { colour: '#16833b', tint: '#dcf5e3', sign: '+' },
  removed: { colour: '#cf222e', tint: '#fde3e3', sign: '−' },
  changed: { colour: '#a86500', tint: '#fff1c9', sign: 'Δ' },
};

const SYMBOLS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Add: '+',
    Subtract: '−',
    Multiply: '×',
    Divide: '÷',
    Mod: '%',
    Equal: '=',
    NotEqual: '≠',
    LessThan: '<',
    LessThanOrEqual: '≤',
    GreaterThan: '>',
    GreaterThanOrEqual: '≥',
    BitwiseNot: '¬',
    Annotation: '#',
    MemberSelector: '.x',
    ExpressionTransform: 'ƒ',
    WorkflowInput: 'in',
    WorkflowOutput: 'out',
  }),
);

export type Appearance = Pick<DiagramNode, 'kind'> & Partial<Pick<DiagramNode, 'disabled' | 'missing' | 'change'>>;

/** The round body of a node, centred on the origin. */
export function drawDisc({ kind, disabled, missing, change }: Appearance, radius = RADIUS): Markup[] {
  const colour = disabled ? '#aab2bb' : KIND_COLOURS[kind];
  const halo = change && CHANGE_STYLES[change];
  const outline = { fill: '#fff', stroke: colour, 'stroke-width': radius / 8 };
  const slant = Math.round(radius * 0.7);
  return [
    halo && markup('circle', { r: radius * HALO, fill: halo.tint, stroke: halo.colour, 'stroke-width': 1.5 }),
    markup('circle', {
      class: 'disc',
      r: radius,
      ...(disabled || missing ? outline : { fill: colour }),
      'stroke-dasharray': missing ? `${radius / 4} ${radius / 6}` : undefined,
    }),
    disabled && markup('path', { d: `M${-slant} ${slant}L${slant} ${-slant}`, ...outline }),
  ].filter((part) => typeof part === 'object');
}

function glyphOf({ typeName }: DiagramNode): string {
  return SYMBOLS.get(typeName) ?? (typeName.replace(/Property$/, '').match(/\p{Lu}/gu) ?? []).slice(0, 2).join('');
}

function drawBadge(role: string, x: number, y: number, colour: string, text: string): Markup {
  const width = Math.max(15, 6 * text.length + 7);
  return markup(
    'g',
    { class: role, transform: `translate(${x} ${y})` },
    markup('rect', { x: -7.5, y: -7.5, width, height: 15, rx: 7.5, fill: colour, stroke: '#fff', 'stroke-width': 1.5 }),
    markup('text', { x: width / 2 - 7.5, y: 3.4, 'font-size': 9.5, 'font-weight': 'bold', fill: '#fff' }, text),
  );
}

function tooltipOf({ label, operator, disabled, missing, properties, differences }: DiagramNode): string {
  const marks = [operator, disabled && 'disabled', missing && 'missing'].filter(Boolean).join(', ');
  const details = differences ?? properties.map(([name, value]) => `${name}: ${value}`);
  return [`${label} (${marks})`, ...details.slice(0, 12).map((line) => shorten(line, 60))].join('\n');
}

/** A line of small print under a node's name. `name` is its class. */
export interface SmallLine {
  readonly name: string;
  readonly text: string;
}

/** A node centred on the origin, with its whole name and `smallLines` below. The height is that of a row of such. */
export function drawNode(node: DiagramNode, smallLines: readonly SmallLine[]): { parts: Markup[]; height: number } {
  const { kind, disabled, missing, change, inside } = node;
  const lines = [
    ...wrap(node.label, LABEL_EMS).map((text) => ({ text, style: { class: 'label', fill: disabled ? FAINT : INK } })),
    ...smallLines.map(({ name, text }) => ({ text, style: { class: name, 'font-size': 9.5, fill: FAINT } })),
  ];
  const glyph = glyphOf(node);
  const glyphSize = glyph.length === 1 && SYMBOLS.has(node.typeName) ? 19 : 13;
  const glyphColour = disabled || missing ? FAINT : kind === 'combinator' ? '#5c4300' : '#fff';
  const top = RADIUS + (change === undefined ? 15 : 19);
  const parts = [
    markup('title', {}, tooltipOf(node)),
    ...drawDisc(node),
    markup('text', { y: glyphSize * 0.35, 'font-size': glyphSize, 'font-weight': 'bold', fill: glyphColour }, glyph),
    ...lines.map(({ text, style }, line) =>
      markup(
        'text',
        { y: top + line * LINE_HEIGHT, ...style, 'text-decoration': change === 'removed' ? 'line-through' : undefined },
        text,
      ),
    ),
    ...(inside ? [drawBadge('opens', 14, -15, '#3e4c59', String(inside.nodes.length))] : []),
    ...(change ? [drawBadge('change', -18, -18, CHANGE_STYLES[change].colour, CHANGE_STYLES[change].sign)] : []),
  ];
  return { parts, height: top + Math.max(lines.length, FEWEST_LINES) * LINE_HEIGHT + 26 };
}
