import { ShohinError } from '../../../support/errors.js';
import { listed, quote } from '../choices.js';
import type { PositionOptions } from '../reader.js';
import { wordsOf } from '../text/columns.js';

const LETTERS = ['x', 'y', 'z'];

/** One number that a tracker gives in each frame. */
export interface PoseColumn {
  readonly part: string;
  /** `x`, `y`, `z`, or else the confidence. */
  readonly coordinate: string;
}

export interface ChosenColumns<Column> {
  readonly axes: string[];
  /** A column for each axis, and then the confidence of each part that they belong to. */
  readonly columns: Column[];
}

const isAxis = ({ coordinate }: PoseColumn): boolean => LETTERS.includes(coordinate);
const nameOf = ({ part, coordinate }: PoseColumn): string => `${part}_${coordinate}`;

function named<Item>(items: readonly Item[], nameOfItem: (item: Item) => string, name: string): Item[] {
  const exact = items.filter((item) => nameOfItem(item) === name);
  return exact.length > 0 ? exact : items.filter((item) => wordsOf(nameOfItem(item)) === wordsOf(name));
}

/** The columns that Axes means: `nose_x,nose_y`, or `nose` for short, or with one body part nothing at all. */
export function chooseBodyPart<Column extends PoseColumn>(
  file: string,
  all: readonly Column[],
  { axes = [], series }: PositionOptions,
): ChosenColumns<Column> {
  const parts = [...new Set(all.filter(isAxis).map(({ part }) => part))];
  const refuse = (fault: string): ShohinError => {
    const example = all.filter((column) => isAxis(column) && column.part === parts[0]).map(nameOf);
    const message = `${fault}the file has ${parts.length} body ${parts.length === 1 ? 'part' : 'parts'}: ${listed(parts)}`;
    return new ShohinError('choice-needed', message, {
      file,
      hint: `choose one, as in -p Axes=${listed([example.join()])}`,
    });
  };
  const offered = series === undefined ? parts : named(parts, String, series);
  if (offered.length !== 1 && (axes.length === 0 || series !== undefined))
    throw refuse(series === undefined ? '' : `there is no body part ${quote(series)}; `);
  const places = LETTERS.flatMap((letter) =>
    all.filter(({ coordinate, part }) => coordinate === letter && offered.includes(part)),
  );
  const chosen =
    axes.length === 0
      ? places
      : axes.flatMap((name) => {
          const [byName, byLetter] = [named(places, nameOf, name), named(places, ({ coordinate }) => coordinate, name)];
          if (byName.length === 1 || byLetter.length === 1) return byName.length === 1 ? byName : byLetter;
          const [part, ...more] = named(offered, String, name);
          if (part === undefined || more.length > 0) throw refuse(`Axes has ${quote(name)}, but `);
          return places.filter((column) => column.part === part);
        });
  if (new Set(chosen.map(nameOf)).size < chosen.length) throw refuse('an axis occurs twice; ');
  const confidences = all.filter(
    (column) => /^(likelihood|score)$/.test(column.coordinate) && chosen.some(({ part }) => part === column.part),
  );
  return { axes: chosen.map(nameOf), columns: [...chosen, ...confidences] };
}

/** Parts rows of chosen columns into positions and the least confidence of each. */
export function splitRows(
  rows: Float64Array,
  { axes: { length: axes }, columns: { length: width } }: ChosenColumns<unknown>,
): { positions: Float64Array; confidence?: Float64Array } {
  if (width === axes) return { positions: rows };
  const count = rows.length / width;
  const [positions, confidence] = [new Float64Array(count * axes), new Float64Array(count)];
  for (let row = 0; row < count; row++) {
    for (let axis = 0; axis < axes; axis++) positions[row * axes + axis] = rows[row * width + axis];
    let least = NaN;
    for (let at = row * width + axes; at < (row + 1) * width; at++)
      if (Number.isNaN(least) || rows[at] < least) least = rows[at];
    confidence[row] = least;
  }
  return { positions, confidence };
}
