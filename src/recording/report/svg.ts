import { figure, printable } from './format.js';

export const COLOURS = {
  ink: '#1f2933',
  faint: '#6b7785',
  rule: '#dde2e8',
  shade: '#f1f4f7',
  decoded: '#d9541e',
  region: '#fbd9bf',
};

type Attributes = Readonly<Record<string, string | number>>;
type Tick = readonly [value: number, text: string];
export type Range = readonly [number, number];

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

const escaped = (text: string): string => printable(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const tenths = (value: number): number => Math.round(value * 10) / 10;

/** `content` is markup. Text goes in through `label`. */
export function element(name: string, attributes: Attributes, content = ''): string {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? tenths(value) : escaped(value)}"`,
  );
  return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}\n`;
}

export function label(x: number, y: number, text: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escaped(text));
}

export function heading({ left, top }: Box, text: string): string {
  return label(left, top - 9, text, { 'font-size': 13, 'font-weight': 'bold' });
}

export function picture(width: number, height: number, title: string, parts: readonly string[]): string {
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  const style = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 11, fill: COLOURS.ink };
  const content = [element('title', {}, escaped(title)), element('rect', { width, height, fill: '#fff' }), ...parts];
  return element('svg', { xmlns: 'http://www.w3.org/2000/svg', ...size, ...style }, content.join(''));
}

/** Round values in the range, about so many of them. */
function ticksIn([least, most]: Range, wanted: number): Tick[] {
  const rough = (most - least) / wanted;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power * 1.3 >= rough) ?? 10);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, i) => [
    (first + i) * step,
    figure((first + i) * step, 13),
  ]);
}

const widened = ([least, most]: Range): Range =>
  most > least ? [least, most] : [(least || 0) - 0.5, (least || 0) + 0.5];

/** A box with two scales. `x` and `y` stop at its edges, but lines and dots leave out what lies beyond them. */
export class Chart {
  private readonly across: Range;
  private readonly up: Range;

  constructor(
    readonly box: Box,
    across: Range,
    up: Range,
  ) {
    this.across = widened(across);
    this.up = widened(up);
  }

  x(value: number): number {
    return this.box.left + this.box.width * shareOf(value, this.across);
  }

  y(value: number): number {
    return this.box.top + this.box.height * (1 - shareOf(value, this.up));
  }

  axes(acrossTitle: string, upTitle: string, ticksAcross = ticksIn(this.across, this.box.width / 80)): string {
    const { left, top, width, height } = this.box;
    const [bottom, middle] = [top + height, top + height / 2];
    const parts = [
      ...ticksIn(this.up, height / 36).flatMap(([tick, text]) => [
        element('path', { d: `M${left} ${tenths(this.y(tick))}h${width}`, stroke: COLOURS.rule }),
        label(left - 6, this.y(tick) + 4, text, { 'text-anchor': 'end' }),
      ]),
      ...ticksAcross.flatMap(([tick, text]) => [
        element('path', { d: `M${tenths(this.x(tick))} ${bottom}v4`, stroke: COLOURS.faint }),
        label(this.x(tick), bottom + 16, text),
      ]),
      element('path', { d: `M${left} ${bottom}h${width}`, stroke: COLOURS.faint }),
      acrossTitle && label(left + width / 2, bottom + 32, acrossTitle),
      label(0, 0, upTitle, { transform: `translate(${left - 46} ${middle}) rotate(-90)` }),
    ];
    return element('g', { fill: COLOURS.faint, 'text-anchor': 'middle' }, parts.join(''));
  }

  /** A line that breaks at NaN. */
  line(xs: ArrayLike<number>, ys: ArrayLike<number>, stroke: string, width = 1.5): string {
    const d = this.points(xs, ys, (point, i) =>
      i > 0 && this.has(xs[i - 1], ys[i - 1]) ? `L${point}` : `M${point}h0`,
    );
    return element('path', {
      d,
      stroke,
      'stroke-width': width,
      'stroke-linejoin': 'round',
      'stroke-linecap': 'round',
      fill: 'none',
    });
  }

  dots(xs: ArrayLike<number>, ys: ArrayLike<number>, stroke: string, size = 2.4): string {
    const d = this.points(xs, ys, (point) => `M${point}h0`);
    return element('path', { d, stroke, 'stroke-width': size, 'stroke-linecap': 'round', fill: 'none' });
  }

  /** An upright bar from each low to its high, `width` pixels wide. */
  bars(
    xs: ArrayLike<number>,
    lows: ArrayLike<number>,
    highs: ArrayLike<number>,
    stroke: string,
    width: number,
  ): string {
    const drawn = Array.from(xs, (x, i) =>
      lows[i] <= highs[i] ? `M${tenths(this.x(x))} ${tenths(this.y(lows[i]))}V${tenths(this.y(highs[i]))}` : '',
    );
    return element('path', { d: drawn.join(''), stroke, 'stroke-width': width, fill: 'none' });
  }

  private has(x: number, y: number): boolean {
    return isWithin(x, this.across) && isWithin(y, this.up);
  }

  private points(xs: ArrayLike<number>, ys: ArrayLike<number>, draw: (point: string, index: number) => string): string {
    const drawn = Array.from(xs, (x, i) =>
      this.has(x, ys[i]) ? draw(`${tenths(this.x(x))} ${tenths(this.y(ys[i]))}`, i) : '',
    );
    return drawn.join('');
  }
}

/** Rounding to Float32 may carry a value just past an end. */
function isWithin(value: number, [least, most]: Range): boolean {
  const slack = (most - least) / 1000;
  return value >= least - slack && value <= most + slack;
}

function shareOf(value: number, [least, most]: Range): number {
  return Math.min(1, Math.max(0, (value - least) / (most - least)));
}

/** Names in the colours of their lines, ending at the box's top right corner. */
export function legend({ left, top, width }: Box, entries: Readonly<Record<string, string>>): string {
  let x = left + width;
  const names = Object.entries(entries).map(([name, fill]) => ({ name, fill }));
  const labels = names.reverse().map(({ name, fill }) => {
    const end = x;
    x -= 22 + 6.5 * name.length;
    return label(end, top - 9, `● ${name}`, { fill, 'text-anchor': 'end', 'font-size': 12 });
  });
  return labels.join('');
}
