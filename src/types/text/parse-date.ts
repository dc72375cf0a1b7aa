import { DateTime, DateTimeOffset } from '../values/date-time.js';

export const parseDateTime = (text: string, keepUtc = false): DateTime => (
  void keepUtc,
  DateTime.fromDate(new Date(text))
);
export const parseDateTimeOffset = (text: string): DateTimeOffset => DateTimeOffset.fromDate(new Date(text));
