const DATE = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d):(\d\d(?:[.,]\d+)?) ?(Z|UTC|([-+])(\d\d)(?::?(\d\d))?)?$/;
/** As .NET writes a TimeSpan, and a clock the time of day. */
const SPAN = /^(-)?(?:(\d+)\.)?(\d\d?):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/;

export const isDate = (text: string): boolean => DATE.test(text);
export const isDateOrSpan = (text: string): boolean => DATE.test(text) || SPAN.test(text);
export const lacksOffset = (text: string): boolean => DATE.exec(text)?.[7] === undefined;

const decimal = (text: string): number => Number(text.replace(',', '.'));

/** Seconds since 1970 UTC, with every decimal, of which `Date.parse` keeps three. With no offset it is taken as UTC. */
export function secondsOfDate(text: string): number {
  const parts = DATE.exec(text);
  if (!parts) return NaN;
  const [year, month, day, hour, minute] = [+parts[1], +parts[2], +parts[3], +parts[4], +parts[5]];
  const second = decimal(parts[6]);
  const midnight = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && midnight < Date.UTC(year, month);
  if (!exists || hour > 23 || minute > 59 || second >= 61) return NaN;
  const offset = parts[8] ? (parts[8] === '-' ? -60 : 60) * (60 * +parts[9] + +(parts[10] ?? 0)) : 0;
  return midnight / 1000 + 3600 * hour + 60 * minute - offset + second;
}

export function secondsOfSpan(text: string): number {
  const parts = SPAN.exec(text);
  if (!parts) return NaN;
  const seconds = 86400 * +(parts[2] ?? 0) + 3600 * +parts[3] + 60 * +parts[4] + decimal(parts[5]);
  return parts[1] ? -seconds : seconds;
}
