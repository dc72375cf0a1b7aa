import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { flow, map, type OperatorContext } from '../../src/runtime/index.js';
import { formatterOf, Types } from '../../src/dotnet/index.js';
import { InputFile, NOT_YET } from '../../src/transport/input-file.js';
import { OutputFile, replaceFile, writeModeOf, type WriteMode } from '../../src/transport/output-file.js';
import { refuseExisting, resolveWithSuffix, suffixProperty } from '../kit/path-suffix.js';
import { required } from '../kit/required.js';
import { writeThrough } from '../../src/transport/writing.js';

function readAll(path: string | null, context: OperatorContext): Observable<string> {
  return flow((out) => {
    const file = new InputFile(required(path, 'Path'), context);
    out.add(() => file.close());
    const read = (): void => {
      const text = file.readToEnd();
      if (text === NOT_YET) return file.whenReady(out, read);
      out.next(text);
      out.complete();
    };
    read();
  });
}

function writeAll(path: string, text: string, mode: WriteMode, context: OperatorContext): void {
  if (mode !== 'overwrite') {
    const file = new OutputFile(path, mode, context);
    try {
      return file.write(text);
    } finally {
      file.close();
    }
  }
  context.claimFile(path, 'write')();
  replaceFile(path, text, context);
}

export const ReadAllText = defineOperator({
  name: 'ReadAllText',
  summary: 'Gives the whole text of a file.',
  properties: { Path: property(Types.String, null, 'The file to read.', { path: true }) },
  effects: ['file'],
  inputs: 0,
  output: Types.String,
  create: (_, { Path }, context) => readAll(Path, context),
});

export const WriteAllText = defineOperator({
  name: 'WriteAllText',
  summary: 'Opens a file, writes the text and closes it, for each element.',
  kind: 'sink',
  properties: {
    Path: property(Types.String, null, 'The file to write. Its folder is made if need be.', { path: true }),
    Overwrite: property(Types.Boolean, false, 'Whether to replace a file that exists.'),
    Append: property(Types.Boolean, false, 'Whether to add to a file that exists.'),
  },
  effects: ['file'],
  inputs: 1,
  accepts: [Types.String],
  create: ([source], { Path, Overwrite, Append }, context) =>
    map(source, (text) => {
      const path = context.resolvePath(required(Path, 'Path'), 'write');
      writeAll(path, (text as string | null) ?? '', writeModeOf({ Overwrite, Append }), context);
      return text;
    }),
});

export const TextWriter = defineOperator({
  name: 'TextWriter',
  summary: 'Obsolete: writes each element as a line of a text file, which is made at the first one.',
  kind: 'sink',
  properties: {
    FileName: property(Types.String, null, 'The file to write. Its folder is made if need be.', { path: true }),
    Suffix: suffixProperty,
    Buffered: property(Types.Boolean, true, 'Whether lines may wait a moment before they are written.'),
    Overwrite: property(Types.Boolean, false, 'Whether the file may exist already.'),
    Append: property(Types.Boolean, false, 'With Overwrite, whether to add to the file instead of replacing it.'),
  },
  effects: ['file'],
  inputs: 1,
  accepts: [Types.Object],
  create([source], properties, context) {
    const fileName = required(properties.FileName, 'FileName');
    const format = formatterOf(Types.Object);
    return flow((out) => {
      const path = resolveWithSuffix(fileName, properties.Suffix, context);
      if (!properties.Overwrite) refuseExisting(path, properties.Suffix, context);
      let lines: OutputFile | undefined;
      const write = (value: unknown): void => {
        lines ??= new OutputFile(path, writeModeOf(properties), context);
        lines.writeLine(format(value));
        if (!properties.Buffered) lines.flush();
      };
      writeThrough(source, out, { write, close: () => lines?.close() }, context);
    });
  },
});
