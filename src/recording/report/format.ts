/** A number to so many significant digits, but never with fewer than its whole part has. */
export function figure(value: number, digits = 4): string {
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

export function count(value: number, noun: string): string {
  return `${String(value).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${value === 1 ? '' : 's'}`;
}

/** A user's text without the characters that would steer a terminal or break XML. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}

/** A time to the millisecond, however many digits that takes: clocks that count from 1970 have ten before the point. */
export function seconds(value: number, decimals = 3): string {
  return String(Number(value.toFixed(decimals)));
}

export function span(start: number, stop: number, decimals = 3): string {
  return `${seconds(start, decimals)} to ${seconds(stop, decimals)} s`;
}

export function percent(share: number, decimals = 0): string {
  return `${(100 * share).toFixed(decimals)}%`;
}
