import { existsSync } from 'node:fs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { defer, flow, just, map } from '../../src/runtime/index.js';
import { formatterOf, Types } from '../../src/dotnet/index.js';
import { InputFile } from '../../src/transport/input-file.js';
import { LineWriter } from '../../src/transport/line-writer.js';
import { alreadyExists, OutputFile, writeModeOf } from '../../src/transport/output-file.js';
import { resolveWithSuffix, suffixProperty } from '../kit/path-suffix.js';
import { required } from '../kit/required.js';
import { writeThrough } from '../../src/transport/writing.js';

function using<File extends { close(): void }, Result>(file: File, use: (file: File) => Result): Result {
  try {
    return use(file);
  } finally {
    file.close();
  }
}

export const ReadAllText = defineOperator({
  name: 'ReadAllText',
  summary: 'Gives the whole text of a file.',
  properties: { Path: property(Types.String, null, 'The file to read.', { path: true }) },
  effects: ['file'],
  inputs: 0,
  output: Types.String,
  create: (_, { Path }, context) =>
    defer(() => just(using(new InputFile(required(Path, 'Path'), context), (file) => file.readToEnd()))),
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
      using(new OutputFile(path, writeModeOf({ Overwrite, Append })), (file) =>
        file.write((text as string | null) ?? ''),
      );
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
      if (!properties.Overwrite && existsSync(path)) throw alreadyExists(path);
      let lines: LineWriter | undefined;
      const write = (value: unknown): void => {
        lines ??= new LineWriter(new OutputFile(path, writeModeOf(properties)), (error) => context.fail(error));
        lines.writeLine(format(value));
        if (!properties.Buffered) lines.flush();
      };
      writeThrough(source, out, { write, close: () => lines?.close() }, context);
    });
  },
});
