import type { Cell, PartInCells } from './cells.js';
import type { DiagramEdge } from './diagram.js';

export const COLUMN_WIDTH = 124;
/** For the tags of cut edges. On the left one stands where the node before would, so that its edge has room to bend. */
const TAG_ROOM = { left: COLUMN_WIDTH / 2 + 10, right: 18 };
const HEIGHT_OF_EDGE_ROW = 34;
const GAP_BETWEEN_BANDS = 20;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** As much of an edge as is in one band. Where it is cut, both ends bear the same number. */
export interface Stretch {
  readonly points: readonly Point[];
  readonly startTag?: number;
  readonly endTag?: number;
}

/** Points are the middles of nodes. */
export interface PlacedPart extends Size {
  readonly nodes: ReadonlyMap<number, Point>;
  readonly routes: ReadonlyMap<DiagramEdge, readonly Stretch[]>;
}

/**
 * Gives each row the height of its tallest node, and folds a part that is wider than `widest` into bands, as a line of
 * text is wrapped. `nextTag` numbers the places at which edges are cut.
 */
export function placeInBands(
  { nodes, routes }: PartInCells,
  heights: readonly number[],
  widest: number,
  nextTag: () => number,
): PlacedPart {
  const columns = [...nodes.values()].reduce((most, { column }) => Math.max(most, column + 1), 0);
  const fitting = Math.max(1, Math.floor((widest - TAG_ROOM.left - TAG_ROOM.right) / COLUMN_WIDTH));
  const bandCount = columns * COLUMN_WIDTH <= widest ? 1 : Math.ceil(columns / fitting);
  const perBand = Math.ceil(columns / bandCount);
  const bandOf = ({ column }: Cell): number => Math.min(Math.floor(column / perBand), bandCount - 1);

  const rows = Array.from({ length: bandCount }, () => new Map<number, number>());
  const claim = (band: number, row: number, height = HEIGHT_OF_EDGE_ROW): unknown =>
    rows[band].set(row, Math.max(rows[band].get(row) ?? 0, height));
  for (const [node, cell] of nodes) claim(bandOf(cell), cell.row, heights[node]);
  for (const route of routes.values()) {
    // An edge that comes into a band starts in the row where it left the last.
    route.forEach((cell, index) => [cell, route[index - 1] ?? cell].forEach(({ row }) => claim(bandOf(cell), row)));
  }
  let height = -GAP_BETWEEN_BANDS;
  const tops = rows.map((rowHeights) => {
    height += GAP_BETWEEN_BANDS;
    const ordered = [...rowHeights].sort(([a], [b]) => a - b);
    return new Map(ordered.map(([row, own]) => [row, (height += own) - own]));
  });

  const pointAt = (band: number, column: number, row: number): Point => ({
    x: (band > 0 ? TAG_ROOM.left : 0) + (column + 0.5) * COLUMN_WIDTH,
    y: tops[band].get(row)!,
  });
  const pointOf = (cell: Cell): Point => pointAt(bandOf(cell), cell.column - bandOf(cell) * perBand, cell.row);
  const cuts = [...routes.values()].flatMap((route) =>
    route.filter((cell, index) => index + 1 < route.length && bandOf(cell) !== bandOf(route[index + 1])),
  );
  const keyOf = ({ column, row }: Cell): string => `${column} ${row}`;
  const inReadingOrder = new Set(cuts.sort((a, b) => a.column - b.column || a.row - b.row).map(keyOf));
  const tags = new Map([...inReadingOrder].map((key) => [key, nextTag()]));

  function stretchesOf(route: readonly Cell[]): Stretch[] {
    const stretches: { points: Point[]; startTag?: number; endTag?: number }[] = [{ points: [] }];
    route.forEach((cell, index) => {
      const before = route[index - 1] ?? cell;
      if (bandOf(before) !== bandOf(cell)) {
        const startTag = (stretches.at(-1)!.endTag = tags.get(keyOf(before)));
        stretches.push({ points: [pointAt(bandOf(cell), -1, before.row)], startTag });
      }
      stretches.at(-1)!.points.push(pointOf(cell));
    });
    return stretches;
  }

  return {
    nodes: new Map([...nodes].map(([node, cell]) => [node, pointOf(cell)])),
    routes: new Map([...routes].map(([edge, route]) => [edge, stretchesOf(route)])),
    width: perBand * COLUMN_WIDTH + (bandCount > 1 ? TAG_ROOM.left + TAG_ROOM.right : 0),
    height,
  };
}
