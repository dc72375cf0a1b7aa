import type { NodeStatus } from '../protocol.js';

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** `12.3K` */
export const compact = (value: number): string => COMPACT.format(value);

/** Four significant digits, or for a larger number, such as a timestamp, all of its whole part and three decimals. */
export function brief(value: number | null | undefined): string {
  if (value === null || value === undefined) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size > Number.MAX_SAFE_INTEGER)) return value.toExponential(3);
  return String(Number(size >= 1000 ? value.toFixed(3) : value.toPrecision(4)));
}

/** Rounds the long fractions in a text, but for those in a time of day. */
export function withFewerDigits(text: string): string {
  return text.replace(/(?<![\w:.])\d+\.\d{7,}(E[-+]\d+)?/g, (digits) => brief(Number(digits)));
}

export function clockTime(seconds: number): string {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const rest = String(Math.floor(seconds % 60)).padStart(2, '0');
  return hours > 0 ? `${hours}:${String(minutes).padStart(2, '0')}:${rest}` : `${minutes}:${rest}`;
}

export const STATE_WORDS: Readonly<Record<NodeStatus['state'], string>> = {
  waiting: 'waiting',
  running: 'running',
  completed: 'done',
  stopped: 'stopped',
  aborted: 'aborted',
  failed: 'failed',
};

/** `1.2K · 60/s`, or with the state where there is no rate. */
export function activity({ state, count, rate }: NodeStatus): string {
  const pace =
    rate > 0 ? `${compact(rate < 10 ? Number(rate.toPrecision(2)) : Math.round(rate))}/s` : STATE_WORDS[state];
  return count === 0 ? pace : `${compact(count)} · ${pace}`;
}
