import { ShohinError } from '../../support/errors.js';
import { printable } from '../report/format.js';

const MOST_LISTED = 40;

/** A user's text, short and printable, for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_LISTED).map((name) => printable(name.slice(0, 200)));
  return shown.join(', ') + (names.length > MOST_LISTED ? `, and ${names.length - MOST_LISTED} more` : '');
}

/** What a file offers, and the property that chooses among it. */
export interface Choice {
  readonly file: string;
  /** 'animal', and 'animals'. */
  readonly nouns: readonly [string, string];
  readonly property: string;
  readonly names: readonly string[];
}

export function choiceError({ file, nouns, property, names }: Choice, wanted?: string): ShohinError {
  const offer = `${names.length} ${nouns[names.length === 1 ? 0 : 1]}${names.length > 0 ? `: ${listed(names)}` : ''}`;
  const message = `${wanted === undefined ? '' : `there is no ${nouns[0]} ${quote(wanted)}; `}the file has ${offer}`;
  const hint = names.length > 0 ? `choose one, as in -p ${property}=${listed([names[0]])}` : `leave ${property} out`;
  return new ShohinError('choice-needed', message, { file, hint });
}

/** The name that is wanted, or the only one. Anything else is refused, with the list. */
export function choose(choice: Choice, wanted: string | undefined): string {
  const { names } = choice;
  if (wanted !== undefined && names.includes(wanted)) return wanted;
  const matches = names.filter((name) => wanted === undefined || name.toLowerCase() === wanted.toLowerCase());
  if (matches.length === 1) return matches[0];
  throw choiceError(choice, wanted);
}

export const chooseAnimal = (file: string, names: readonly string[], wanted: string | undefined): string =>
  choose({ file, nouns: ['animal', 'animals'], property: 'Animal', names }, wanted);

/** Refuses labels that keep nothing, or that look like a slip. */
export function checkLabels(file: string, wanted: readonly string[], present: Iterable<string>): void {
  const names = [...new Set(present)].sort();
  const isKnown = (label: string): boolean => [...names, 'good', 'mua', 'noise', 'unsorted'].includes(label);
  const unknown = wanted.some((label) => names.includes(label)) ? wanted.find((label) => !isKnown(label)) : wanted[0];
  if (unknown !== undefined)
    throw choiceError({ file, nouns: ['label', 'labels'], property: 'Labels', names }, unknown);
}
