import type { Observable } from 'rxjs';
import { defineOperator, property } from '../../src/compiler/index.js';
import { compileParsePattern, unescapeRegex } from '../../src/expression/index.js';
import { flow, type OperatorContext, type Sink } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { Types } from '../../src/dotnet/index.js';
import { InputFile, NOT_YET } from '../../src/transport/input-file.js';
import { required } from '../kit/required.js';

/** Bonsai gives about this much text while it is being subscribed to, and the rest from another thread. */
const BATCH_LENGTH = 4096;

type ParseRow = (line: string, file: InputFile) => unknown;

function atLine(error: unknown, { path, lineNumber }: InputFile): unknown {
  if (!(error instanceof ShohinError)) return error;
  const hint = error.hint ?? (lineNumber === 1 ? 'if that line is a header, set SkipRows to 1' : undefined);
  return new ShohinError(error.code, error.message, { file: path, line: lineNumber, hint, cause: error });
}

function rowParser(parse: (line: string) => unknown, separator: string, context: OperatorContext): ParseRow {
  let watchesCells = separator !== '';
  return (line, file) => {
    if (watchesCells && line !== '' && (separator + line + separator).includes(separator + separator)) {
      watchesCells = false;
      context.warn(
        `${file.path}:${file.lineNumber}: an empty cell is dropped, so later cells move left`,
        'to keep the columns, clear ListSeparator and give the whole row in ScanPattern',
      );
    }
    try {
      return parse(line);
    } catch (error) {
      throw atLine(error, file);
    }
  };
}

function readInBatches(file: InputFile, parseRow: ParseRow, out: Sink, { clock, trampoline }: OperatorContext): void {
  const readBatch = (): void => {
    try {
      for (let length = 0; length < BATCH_LENGTH;) {
        if (out.closed) return;
        const line = file.readLine();
        if (line === undefined) return out.complete();
        if (line === NOT_YET) return file.whenReady(out, readBatch);
        length += line.length + 1;
        out.next(parseRow(line, file));
      }
      trampoline.afterwards(() => clock.at(clock.elapsedTicks, readBatch));
    } catch (error) {
      out.error(error);
    }
  };
  readBatch();
}

function readOnDemand(file: InputFile, parseRow: ParseRow, out: Sink, demand: Observable<unknown>): void {
  let wanted = 0;
  let isLast = false;
  let isWaiting = false;
  const serve = (): void => {
    for (isWaiting = false; wanted > 0 && !isWaiting;) {
      const line = file.readLine();
      if (line === undefined) return out.complete();
      if (line === NOT_YET) return ((isWaiting = true), file.whenReady(out, serve));
      wanted -= 1;
      out.next(parseRow(line, file));
    }
    if (isLast && !isWaiting) out.complete();
  };
  out.listen(demand, {
    next: () => ((wanted += 1), isWaiting || serve()),
    complete: () => ((isLast = true), isWaiting || serve()),
  });
}

function afterSkipping(rows: number, file: InputFile, out: Sink, then: () => void): void {
  while (file.lineNumber < rows) {
    const line = file.readLine();
    if (line === undefined) break;
    if (line === NOT_YET) return file.whenReady(out, () => afterSkipping(rows, file, out, then));
  }
  then();
}

export const CsvReader = defineOperator({
  name: 'CsvReader',
  summary: 'Reads a text file a line at a time: all at once, or one line for each element of its input.',
  properties: {
    FileName: property(Types.String, null, 'The file to read.', { path: true }),
    ListSeparator: property(Types.String, null, 'If set, each line is split at this into an array.'),
    ScanPattern: property(Types.String, null, 'How to parse a line or each of its parts, such as %i,%f.'),
    SkipRows: property(Types.Int32, 0, 'How many lines to skip at the start.'),
  },
  effects: ['file'],
  inputs: [0, 1],
  build({ properties: { ScanPattern, ListSeparator } }) {
    const { type, parse } = compileParsePattern(ScanPattern, ListSeparator);
    const separator = unescapeRegex(ListSeparator ?? '');
    return {
      output: type,
      create: ([demand], properties, context) =>
        flow((out) => {
          const file = new InputFile(required(properties.FileName, 'FileName'), context);
          out.add(() => file.close());
          const parseRow = rowParser(parse, separator, context);
          afterSkipping(properties.SkipRows, file, out, () =>
            demand === undefined
              ? readInBatches(file, parseRow, out, context)
              : readOnDemand(file, parseRow, out, demand),
          );
        }),
    };
  },
});
