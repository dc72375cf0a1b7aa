import { defineOperator, property } from '../../src/compiler/index.js';
import { flow } from '../../src/runtime/index.js';
import { Types } from '../../src/dotnet/index.js';
import { csvLayout, warnOfUnwrittenLists, type CsvLayout } from './csv-layout.js';
import { writeModeOf, type OutputFile } from '../../src/transport/output-file.js';
import { openWithSuffix, suffixProperty } from '../kit/path-suffix.js';
import { required } from '../kit/required.js';
import { writeThrough, type Writer } from '../../src/transport/writing.js';

function rowWriter(lines: OutputFile, layout: CsvLayout, includeHeader: boolean): Writer {
  let owesHeader = includeHeader;
  const writeHeader = (firstRow?: unknown): void => {
    owesHeader = false;
    const header = layout.header(firstRow);
    if (header !== '') lines.writeLine(header);
  };
  if (owesHeader && !layout.isOpenEnded) writeHeader();
  return {
    write(row) {
      if (owesHeader) writeHeader(row);
      lines.writeRow(row, layout.addLine);
    },
    close() {
      if (owesHeader) writeHeader();
      lines.close();
    },
  };
}

export const CsvWriter = defineOperator({
  name: 'CsvWriter',
  summary: 'Writes each element as a line of a text file, with a column for each member and no quoting.',
  kind: 'sink',
  properties: {
    FileName: property(Types.String, null, 'The file to write. Its folder is made if need be.', { path: true }),
    Delimiter: property(Types.String, null, 'What goes between columns: a comma if empty, and a tab for \\t.'),
    ListSeparator: property(Types.String, null, 'What goes between the elements of a list: the delimiter if empty.'),
    Append: property(Types.Boolean, false, 'Whether to add to a file that exists.'),
    Overwrite: property(Types.Boolean, false, 'Whether to replace a file that exists.'),
    Suffix: suffixProperty,
    IncludeHeader: property(Types.Boolean, false, 'Whether to start with the names of the columns.'),
    Selector: property(Types.String, null, 'The members to write: all if empty.'),
    CompatibilityMode: property(
      Types.Boolean,
      false,
      'Obsolete: ends each column with the delimiter, by default a space.',
    ),
  },
  effects: ['file'],
  inputs: 1,
  build(node) {
    const { inputs, properties: settings } = node;
    const layout = csvLayout(inputs[0], settings);
    warnOfUnwrittenLists(node);
    const { IncludeHeader } = settings;
    return {
      create: ([source], properties, context) =>
        flow((out) => {
          const fileName = required(properties.FileName, 'FileName');
          const lines = openWithSuffix(fileName, properties.Suffix, writeModeOf(properties), context);
          writeThrough(source, out, rowWriter(lines, layout, IncludeHeader), context);
        }),
    };
  },
});
