import { nonNullable, TimeSpan, Types } from '../../dotnet/index.js';
import type { Member } from '../../dotnet/index.js';
import { member } from '../../dotnet/model/type.js';
import { isSavedInXml } from '../model/model.js';
import type { DerivedProperty, Instance } from './derived-class.js';

/** CsvWriter skips what Sgen marks XmlIgnore, and sees a date or a duration through its twin that holds XML text. */
export function columnsFor(property: DerivedProperty): Member[] {
  const { name, type } = property;
  const { kind } = nonNullable(type);
  if (!isSavedInXml(property)) return [];
  if (kind !== 'timeSpan' && kind !== 'dateTimeOffset') return [member(name, type)];
  const toText = (value: unknown): string | null =>
    value instanceof TimeSpan ? isoDurationOf(value) : (value?.toString() ?? null);
  return [member<Instance>(`${name}Xml`, Types.String, (instance) => toText(instance[name]))];
}

/** As XmlConvert writes it. */
function isoDurationOf(span: TimeSpan): string {
  const [, sign, days, hours, minutes, seconds] = /^(-?)(?:(\d+)\.)?(\d+):(\d+):(.+)$/.exec(span.toString())!;
  const part = (amount: string | undefined, unit: string): string =>
    Number(amount) ? amount!.replace(/^0(?=\d)|(?<=\.\d*)0+$/g, '') + unit : '';
  const time = part(hours, 'H') + part(minutes, 'M') + part(seconds, 'S') || (days ? '' : '0S');
  return `${sign}P${part(days, 'D')}${time && `T${time}`}`;
}
