import { Chart, COLOURS, heading, label, legend, picture, type Box } from '../recording/report/svg.js';
import type { Values } from './records.js';

const PANEL = { width: 440, height: 260, left: 70, top: 36, right: 150, bottom: 56 };
const PANELS_ACROSS = 2;
const LABEL_WIDTH = 6.5;
const LABEL_HEIGHT = 13;
const MOST_NAMED_LINES = 12;

export interface Point {
  readonly values: Values;
  /** Absent for a job that failed. */
  readonly result: number | undefined;
}

interface Scale {
  readonly place: (text: string) => number;
  readonly range: readonly [number, number];
  readonly ticks: (readonly [number, string])[];
}

/** A panel for each property: every job, joined to those that differ in that property alone, and their median. */
export function sweepPlot(result: string, against: readonly string[], points: readonly Point[]): string {
  const [wide, tall] = [PANEL.left + PANEL.width + PANEL.right, PANEL.top + PANEL.height + PANEL.bottom];
  const panels = against.map((property, index) => {
    const [column, row] = [index % PANELS_ACROSS, Math.floor(index / PANELS_ACROSS)];
    const box = { ...PANEL, left: column * wide + PANEL.left, top: row * tall + PANEL.top };
    return panel(box, result, property, points);
  });
  const [columns, rows] = [Math.min(PANELS_ACROSS, against.length), Math.ceil(against.length / PANELS_ACROSS)];
  return picture(columns * wide, rows * tall, `${result} against ${against.join(', ')}`, panels);
}

function panel(box: Box, result: string, property: string, points: readonly Point[]): string {
  const textOf = ({ values }: Point): string => values[property] ?? '';
  const scale = scaleOf([...new Set(points.map(textOf))], box.width);
  const known = points
    .flatMap((point) =>
      point.result === undefined ? [] : { ...point, x: scale.place(textOf(point)), y: point.result },
    )
    .sort((a, b) => a.x - b.x);
  const ys = known.map(({ y }) => y);
  const chart = new Chart(box, scale.range, padded(ys));
  const draw = (line: readonly { x: number; y: number }[]): [number[], number[]] => [
    line.map(({ x }) => x),
    line.map(({ y }) => y),
  ];
  const alike = groupsOf(known, ({ values }) => JSON.stringify({ ...values, [property]: undefined }));
  const medians = groupsOf(known, ({ x }) => x).map((group) => ({
    x: group[0].x,
    y: medianOf(group.map(({ y }) => y)),
  }));
  const lacking = points.length - known.length;
  return [
    heading(box, lacking > 0 ? `${property} (${lacking} of ${points.length} jobs have no result)` : property),
    chart.axes(property, result, scale.ticks),
    ...(alike.length > 1 ? alike.map((line) => chart.line(...draw(line), '#b8c2cc', 1)) : []),
    ...(alike.length > 1 && alike.length <= MOST_NAMED_LINES ? namesOf(alike, property, chart) : []),
    chart.dots(...draw(known), COLOURS.faint, 5),
    chart.line(...draw(medians), COLOURS.decoded, 2),
    chart.dots(...draw(medians), COLOURS.decoded, 7),
    medians.length < known.length ? legend(box, { job: COLOURS.faint, median: COLOURS.decoded }) : '',
  ].join('');
}

/** Beside the end of each line, what sets its jobs apart. */
function namesOf(lines: readonly (readonly (Point & { y: number })[])[], property: string, chart: Chart): string[] {
  const ends = lines.map((line) => line.at(-1)!).sort((a, b) => b.y - a.y);
  const names = [...new Set(ends.flatMap(({ values }) => Object.keys(values)))].filter((name) => name !== property);
  const columns = names
    .map((name) => ends.map(({ values }) => values[name] ?? ''))
    .filter((texts) => new Set(texts).size > 1)
    .map(withoutCommonFolders);
  const { left, top, width, height } = chart.box;
  let free = top;
  return ends.map(({ y }, index) => {
    const lowest = top + height - (ends.length - 1 - index) * LABEL_HEIGHT;
    const middle = Math.min(Math.max(chart.y(y), free), lowest);
    free = middle + LABEL_HEIGHT;
    const text = [...new Set(columns.map((texts) => texts[index]))].join(' ');
    return label(left + width + 6, middle + 4, shortened(text, PANEL.right / LABEL_WIDTH - 1), { fill: COLOURS.faint });
  });
}

/** Paths without the parts at either end that all of them share. */
function withoutCommonFolders(texts: readonly string[]): string[] {
  const paths = texts.map((text) => text.split(/[\\/]/));
  const share = (end: number): boolean =>
    paths.every((parts) => parts.length > 1 && parts.at(end) === paths[0].at(end));
  while (share(0)) for (const parts of paths) parts.shift();
  while (share(-1)) for (const parts of paths) parts.pop();
  return paths.map((parts) => parts.join('/'));
}

function shortened(text: string, room: number): string {
  return text.length > room ? `…${text.slice(1 - room)}` : text || '(unset)';
}

/** Numbers stand at their value, or at its logarithm if they span a hundredfold. Anything else stands in its order. */
function scaleOf(texts: readonly string[], width: number): Scale {
  const numbers = texts.map((text) => (text.trim() === '' ? NaN : Number(text.replace(',', '.'))));
  const isNumeric = numbers.every(Number.isFinite);
  const [least, most] = extentOf(numbers);
  const places = !isNumeric ? [...texts.keys()] : least > 0 && most >= 100 * least ? numbers.map(Math.log10) : numbers;
  const range = isNumeric ? padded(places) : ([-0.5, texts.length - 0.5] as const);
  const room = Math.max(8, Math.floor(width / texts.length / LABEL_WIDTH) - 1);
  const labels = withoutCommonFolders(texts).map((text) => shortened(text, room));
  const ticks: [number, string][] = [];
  let free = -Infinity;
  for (const index of [...texts.keys()].sort((a, b) => places[a] - places[b])) {
    const half = ((labels[index].length + 1) * LABEL_WIDTH * (range[1] - range[0])) / width / 2;
    if (places[index] - half < free) continue;
    ticks.push([places[index], labels[index]]);
    free = places[index] + half;
  }
  const byText = new Map(texts.map((text, index) => [text, places[index]]));
  return { place: (text) => byText.get(text)!, range, ticks };
}

function extentOf(values: readonly number[]): [number, number] {
  return values.reduce(
    ([least, most], value) => [Math.min(least, value), Math.max(most, value)],
    [Infinity, -Infinity],
  );
}

function padded(values: readonly number[]): [number, number] {
  const [least, most] = extentOf(values);
  const margin = (most - least) / 15;
  return [least - margin, most + margin];
}

function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return [...groups.values()];
}

function medianOf(values: number[]): number {
  const sorted = values.sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
