import { includeLabel } from '../../compiler/node.js';
import type { NamedValue } from '../drawing/diagram.js';

/** The properties that tell most about a node at a glance, the best first. */
const TELLING = [
  'Value',
  'Operand.Value',
  'Expression',
  'Format',
  'Count',
  'Period',
  'DueTime',
  'Filter',
  'FileName',
  'Text',
];
/** A note with no name goes by its text, if that is no longer than a heading. */
const LONGEST_HEADING = 60;
const NO_TIME = /^(PT0S|00:00:00)$/;

interface Words {
  readonly label: string;
  readonly caption: string;
}

/**
 * What is written under a node: the name that Bonsai's editor gives it, and then its value or its operator. Of two
 * values for one property, the later counts.
 */
export function wordsFor(typeName: string, wrapped: boolean, properties: readonly NamedValue[]): Words {
  const values = new Map([...new Map(properties)].filter(([, value]) => value !== '' && value !== '(null)'));
  const name = nameOf(typeName, wrapped, values);
  if (name && name !== typeName) return { label: name, caption: typeName };
  const telling = TELLING.map((property) => values.get(property)).find((value) => value && !NO_TIME.test(value));
  return { label: typeName, caption: briefDuration(telling ?? values.get('Name') ?? '') };
}

function nameOf(typeName: string, wrapped: boolean, values: ReadonlyMap<string, string>): string | undefined {
  if (wrapped) return undefined;
  if (typeName === 'IncludeWorkflow') return includeLabel(values.get('Path') ?? '');
  if (typeName === 'MemberSelector') return values.get('Selector');
  const mapped = [...values].flatMap(([key, name]) => {
    const entry = /^((PropertyMappings\.)?Property(\[\d+\])?)\.Name$/.exec(key)?.[1];
    return entry === undefined ? [] : [values.get(`${entry}.DisplayName`) ?? name];
  });
  if (typeName.endsWith('Mapping') && mapped.length > 0) return mapped.join(', ');
  const text = values.get('Text')?.replace(/^[#\s]+/, '');
  return values.get('Name') ?? values.get('MemberName') ?? (text && text.length <= LONGEST_HEADING ? text : undefined);
}

/** A TimeSpan, `PT1M30S` in a file and `00:01:30` in a run, is `1m 30s`. */
function briefDuration(text: string): string {
  const parts = /^PT(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(text) ?? /^(\d\d):(\d\d):(\d\d(?:\.\d+)?)$/.exec(text);
  const spans = parts?.slice(1).flatMap((count, unit) => (Number(count) > 0 ? `${Number(count)}${'hms'[unit]}` : []));
  return spans?.join(' ') || text;
}
