import type { NodeBuild } from '../../src/compiler/index.js';
import { unescapeRegex } from '../../src/expression/index.js';
import { ancestryOf, elementsOf, isDynamic, type Type } from '../../src/dotnet/index.js';
import type { ByteBatch } from '../../src/transport/byte-batch.js';
import { cellAdder, cellWriter, columnsFound, columnsOf, nameOf, type Column } from './csv-columns.js';

export interface CsvSettings {
  readonly Delimiter: string | null;
  readonly ListSeparator: string | null;
  readonly Selector: string | null;
  readonly CompatibilityMode: boolean;
}

export interface CsvLayout {
  /** Whether the columns are known only from a row, as with a Dynamic value. */
  readonly isOpenEnded: boolean;
  header(firstRow?: unknown): string;
  line(row: unknown): string;
  /** Adds the same to a batch. */
  readonly addLine: (batch: ByteBatch, row: unknown) => void;
}

function lineWriter(columns: readonly Column[], delimiter: string): (row: unknown) => string {
  const [first = () => '', ...others] = columns.map(cellWriter);
  return (row) => {
    let line = first(row);
    for (let index = 0; index < others.length; index++) line += delimiter + others[index](row);
    return line;
  };
}

function lineAdder(columns: readonly Column[], delimiter: string): CsvLayout['addLine'] {
  const cells = columns.map(cellAdder);
  return (batch, row) => {
    for (let index = 0; index < cells.length; index++) {
      if (index > 0) batch.addText(delimiter);
      cells[index](batch, row);
    }
  };
}

const asText = (line: CsvLayout['line']): Pick<CsvLayout, 'line' | 'addLine'> => ({
  line,
  addLine: (batch, row) => batch.addText(line(row)),
});

function headerOf(columns: readonly Column[], delimiter: string): string {
  // Bonsai gives plain text no header, and labs send it lines that they have formatted themselves.
  const named = columns.filter(({ path, type }) => path.length > 0 || type.kind !== 'string');
  return named.map(nameOf).join(delimiter).trim();
}

function recordLayout(type: Type, selector: string | null, delimiter: string): CsvLayout {
  const columns = columnsOf(type, selector);
  if (!columns.some((column) => isDynamic(column.type))) {
    return {
      isOpenEnded: false,
      header: () => headerOf(columns, delimiter),
      line: lineWriter(columns, delimiter),
      addLine: lineAdder(columns, delimiter),
    };
  }
  const columnsIn = (row: unknown): Column[] => columns.flatMap((column) => columnsFound(column, row));
  return {
    isOpenEnded: true,
    header: (row) => headerOf(row === undefined ? columns : columnsIn(row), delimiter),
    ...asText((row) => lineWriter(columnsIn(row), delimiter)(row)),
  };
}

const listedTypeOf = (type: Type): Type | undefined => ancestryOf(type).find(({ kind }) => kind === 'list')?.args[0];

/** Bonsai writes the elements only of a list that is the whole row. */
export function warnOfUnwrittenLists(node: Pick<NodeBuild<CsvSettings>, 'inputs' | 'properties' | 'warn'>): void {
  const [input] = node.inputs;
  const columns = columnsOf(listedTypeOf(input) ?? input, node.properties.Selector);
  for (const name of new Set(columns.flatMap(({ ofList }) => ofList ?? []))) {
    node.warn(
      `the elements of ${name} are not written, as in Bonsai: only members such as the list's length are`,
      'give CsvWriter the list by itself, or select its elements, or join them into text',
    );
  }
}

/** How CsvWriter writes a value of `type`. A list is one line, on which each element has all its columns. */
export function csvLayout(type: Type, settings: CsvSettings): CsvLayout {
  const { Delimiter, ListSeparator, Selector, CompatibilityMode } = settings;
  const delimiter = unescapeRegex(Delimiter || (CompatibilityMode ? ' ' : ','));
  const element = listedTypeOf(type);
  const record = recordLayout(element ?? type, Selector, delimiter);
  const line = CompatibilityMode ? (row: unknown) => record.line(row) + delimiter : record.line;
  if (element === undefined) return CompatibilityMode ? { ...record, ...asText(line) } : record;
  const separator = ListSeparator ? unescapeRegex(ListSeparator) : delimiter;
  return {
    isOpenEnded: record.isOpenEnded,
    header: (list) => record.header((list as unknown[] | undefined)?.[0]),
    ...asText((list) => Array.from(elementsOf(list), (item) => line(item)).join(separator)),
  };
}
