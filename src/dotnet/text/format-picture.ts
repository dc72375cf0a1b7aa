import { Single } from '../model/primitives.js';
import type { Type } from '../model/type.js';
import type { Decimal } from '../values/decimal.js';
import type { Long } from '../values/long.js';
import { exactDigits, exponentText, fractionDigits, roundDigits, shifted, wholeDigits, type Digits } from './digits.js';

/** One part of a custom numeric format such as `#,##0.00;(0)`. */
interface Section {
  readonly tokens: readonly string[];
  readonly wholePlaces: number;
  readonly fractionPlaces: number;
  readonly leastWhole: number;
  readonly leastFraction: number;
  readonly grouped: boolean;
  /** The power of ten that `%`, `‰` and commas before the point multiply by. */
  readonly shift: number;
  readonly scientific: boolean;
}

const TOKEN = /'[^']*'?|"[^"]*"?|\\[^]?|[eE][+-]?0+|[^]/g;
const isExponent = (token: string): boolean => /^[eE]./.test(token);
const isPlace = (token: string): boolean => token === '0' || token === '#';

function readSection(tokens: readonly string[]): Section {
  const shape = tokens.filter((token) => isPlace(token) || token === '.' || token === ',').join('');
  const [before, ...after] = shape.split('.');
  const whole = before.replace(/^,+/, '');
  const wholePlaces = whole.replaceAll(',', '');
  const fractionPlaces = after.join('').replaceAll(',', '');
  const scalingCommas = whole.length - whole.replace(/,+$/, '').length;
  const count = (symbol: string): number => tokens.filter((token) => token === symbol).length;
  return {
    tokens,
    wholePlaces: wholePlaces.length,
    fractionPlaces: fractionPlaces.length,
    leastWhole: wholePlaces.replace(/^#+/, '').length,
    leastFraction: fractionPlaces.lastIndexOf('0') + 1,
    grouped: /,[0#]/.test(whole),
    shift: 2 * count('%') + 3 * count('‰') - 3 * scalingCommas,
    scientific: tokens.some(isExponent),
  };
}

function roundFor(section: Section, exact: Digits): Digits {
  const number = shifted(exact, section.shift);
  return roundDigits(number, (section.scientific ? section.wholePlaces : number.point) + section.fractionPlaces);
}

function literalOf(token: string): string {
  if (token[0] === '\\') return token.slice(1);
  if (token[0] !== "'" && token[0] !== '"') return token === ',' ? '' : token;
  return token.slice(1, token.length > 1 && token.endsWith(token[0]) ? -1 : undefined);
}

function render(section: Section, rounded: Digits): string {
  const exponent = rounded.digits === '' ? 0 : rounded.point - section.wholePlaces;
  const number = section.scientific ? shifted(rounded, -exponent) : rounded;
  const whole = wholeDigits(number).padStart(section.scientific ? section.wholePlaces : section.leastWhole, '0');
  const fraction = fractionDigits(number).padEnd(section.leastFraction, '0');
  let [text, written, place] = ['', 0, 0];
  let [pointWritten, exponentWritten] = [false, false];
  // Digits beyond the format's places all come out at the first of them.
  const writeWhole = (placesLeft: number): void => {
    for (; written < whole.length - placesLeft; written++) {
      const rest = whole.length - written - 1;
      text += whole[written] + (section.grouped && rest > 0 && rest % 3 === 0 ? ',' : '');
    }
  };
  for (const token of section.tokens) {
    if (isPlace(token)) {
      if (place < section.wholePlaces) writeWhole(section.wholePlaces - place - 1);
      else text += fraction[place - section.wholePlaces] ?? '';
      place++;
    } else if (token === '.') {
      writeWhole(0);
      if (!pointWritten && fraction !== '' && section.fractionPlaces > 0) text += '.';
      pointWritten = true;
    } else if (isExponent(token) && !exponentWritten) {
      text += exponentText(
        token[0],
        exponent,
        Math.min(10, token.replace(/^.[+-]?/, '').length),
        token[1] === '+' ? '+' : '',
      );
      exponentWritten = true;
    } else text += literalOf(token);
  }
  return text;
}

/** A custom numeric format, with up to three sections: for positive numbers, negative ones and zero. */
export function pictureFormatter(type: Type, format: string): (value: Long | Decimal) => string {
  const parts: string[][] = [[]];
  for (const [token] of format.matchAll(TOKEN)) {
    if (token === ';') parts.push([]);
    else parts.at(-1)!.push(token);
  }
  const first = readSection(parts[0]);
  const [forNegative, forZero] = [1, 2].map((index) => (parts[index]?.length ? readSection(parts[index]) : first));
  const isFloat = type.kind === 'float';
  return (value) => {
    // .NET takes only the digits of a float that are always right.
    const exact = isFloat ? roundDigits(exactDigits(value), type === Single ? 7 : 15, true) : exactDigits(value);
    const chosen = exact.negative ? forNegative : first;
    const number = roundFor(chosen, exact);
    const section = number.digits === '' ? forZero : chosen;
    const text = render(section, number);
    const signed = number.negative && section === first && text !== '' && (isFloat || number.digits !== '');
    return signed ? `-${text}` : text;
  };
}
