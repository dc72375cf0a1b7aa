import { includeLabel } from '../../compiler/node.js';
import type { WrittenProperty } from './properties.js';

/** The properties that tell most about a node at a glance, the best first. */
const TELLING = ['Operand.Value', 'Value', 'Expression', 'Format', 'Count', 'Period', 'DueTime', 'Filter', 'FileName'];
const LONGEST_LABEL = 200;

interface Words {
  readonly label: string;
  readonly caption: string;
}

/** What is written under a node: the name that Bonsai's editor gives it, and then its value or its operator. */
export function wordsFor(typeName: string, wrapped: boolean, properties: readonly WrittenProperty[]): Words {
  const values = new Map(properties.filter(([, value]) => value !== '' && value !== '(null)'));
  const name = nameOf(typeName, wrapped, values)?.slice(0, LONGEST_LABEL);
  if (name && name !== typeName) return { label: name, caption: typeName };
  const telling = TELLING.map((property) => values.get(property)).find((value) => value && value !== 'PT0S');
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
  return values.get('Name') ?? values.get('MemberName') ?? values.get('Text')?.replace(/^[#\s]+/, '');
}

/** `PT1M30S`, as files write a TimeSpan, is `1m 30s`. */
function briefDuration(text: string): string {
  if (!/^PT([\d.]+[HMS])+$/.test(text)) return text.slice(0, LONGEST_LABEL);
  return text
    .slice(2)
    .replace(/[HMS]/g, (unit) => `${unit.toLowerCase()} `)
    .trimEnd();
}
