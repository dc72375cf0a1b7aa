// Files, by the run's own paths, so that a test's go to its scratch folder.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { EOL } from 'node:os';
import { join, sep } from 'node:path';
import { walk } from '../../../src/dotnet/framework/enumeration.js';
import { present, raise } from '../../../src/dotnet/framework/exceptions.js';
import {
  declareClass,
  forEach,
  staticClass,
  type FrameworkClass,
  type Members,
} from '../../../src/dotnet/framework/index.js';
import { IDisposable } from '../../../src/dotnet/framework/objects.js';
import { writers } from '../../../src/dotnet/framework/text.js';
import type { OperatorContext } from '../../../src/runtime/index.js';
import { causeOf, ShohinError } from '../../../src/support/errors.js';
import {
  changeExtension,
  extensionOf,
  fileNameOf,
  folderOf,
  joinText,
  rootOf,
  stemOf,
} from '../../../src/support/path-text.js';
import { makeFolder } from '../../../src/support/paths.js';
import { decodeText, MEGABYTE, readBytes } from '../../../src/support/text-file.js';
import { OutputFile, type WriteMode } from '../../../src/transport/output-file.js';
import { withContext } from './host.js';

const MAX_READ_BYTES = 64 * MEGABYTE;

type Path = string | null;

const statOf = (context: OperatorContext, path: Path): ReturnType<typeof statSync> => {
  try {
    return path ? statSync(context.resolvePath(path, 'read')) : undefined;
  } catch {
    return undefined;
  }
};

function read<Content>(context: OperatorContext, written: Path, decode: (bytes: Buffer) => Content): Content {
  const path = context.resolvePath(present(written, 'path'), 'read');
  if (!existsSync(path)) raise('IO.FileNotFoundException', `Could not find file '${written}'.`);
  // A pipe or a device would be a way to a port, and could block for ever.
  if (!statSync(path).isFile()) raise('UnauthorizedAccessException', `Access to the path '${written}' is denied.`);
  context.claimFile(path, 'read')();
  try {
    return decode(readBytes(path, MAX_READ_BYTES));
  } catch (error) {
    if (!(error instanceof ShohinError)) throw error;
    throw new ShohinError(error.code, `${written}: ${error.message}`, { hint: error.hint });
  }
}

const readText = (context: OperatorContext, path: Path): string =>
  read(context, path, (bytes) => decodeText(bytes, path!));

export class TextReader {
  private at = 0;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  readLine(): string | null {
    if (this.isAtEnd) return null;
    const pattern = /([^\r\n]*)(?:\r\n?|\n|$)/y;
    pattern.lastIndex = this.at;
    const [, line] = pattern.exec(this.text)!;
    this.at = pattern.lastIndex;
    return line;
  }

  readToEnd(): string {
    return this.text.slice(this.at, (this.at = this.text.length));
  }

  peek(): number {
    return this.isAtEnd ? -1 : this.text.charCodeAt(this.at);
  }

  read(): number {
    return this.isAtEnd ? -1 : this.text.charCodeAt(this.at++);
  }

  Dispose(): void {}
}

function readLines(context: OperatorContext, path: Path): string[] {
  const [reader, lines] = [new TextReader(readText(context, path)), [] as string[]];
  while (!reader.isAtEnd) lines.push(reader.readLine()!);
  return lines;
}

class Writer {
  private file: OutputFile | undefined;
  private readonly forget: () => void;

  constructor(context: OperatorContext, written: Path, mode: WriteMode) {
    const path = context.resolvePath(present(written, 'path'), 'write');
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
      raise('UnauthorizedAccessException', `Access to the path '${written}' is denied.`);
    this.file = new OutputFile(path, mode, context);
    this.forget = context.onEnd(() => this.Dispose());
  }

  get open(): OutputFile {
    return this.file ?? raise('ObjectDisposedException', 'Cannot write to a closed TextWriter.');
  }

  Dispose(): void {
    const { file } = this;
    this.file = undefined;
    this.forget();
    file?.close();
  }
}

function writeWhole(context: OperatorContext, path: Path, mode: WriteMode, content: string | Uint8Array): void {
  const writer = new Writer(context, path, mode);
  try {
    writer.open.write(content);
  } finally {
    writer.Dispose();
  }
}

const fileMembers = (): Members => ({
  'static bool Exists(string path)': withContext((context, path: Path) => statOf(context, path)?.isFile() ?? false),
  'static string ReadAllText(string path)': withContext(readText),
  'static string[] ReadAllLines(string path)': withContext(readLines),
  'static IEnumerable<string> ReadLines(string path)': withContext(readLines),
  'static byte[] ReadAllBytes(string path)': withContext((context, path: Path) =>
    read(context, path, (bytes) => [...bytes]),
  ),
  'static StreamReader OpenText(string path)': withContext(
    (context, path: Path) => new TextReader(readText(context, path)),
  ),
  'static void Copy(string sourceFileName, string destFileName, bool overwrite?)': withContext(
    (context, from: Path, to: Path, overwrites?: boolean) => {
      if (!overwrites && statOf(context, to)) raise('IO.IOException', `The file '${to}' already exists.`);
      writeWhole(
        context,
        to,
        'overwrite',
        read(context, from, (bytes) => bytes),
      );
    },
  ),
  'static void WriteAllBytes(string path, byte[] bytes)': withContext((context, path: Path, bytes: number[]) =>
    writeWhole(context, path, 'overwrite', Uint8Array.from(bytes)),
  ),
  ...forEach(
    [
      ['Write', 'Create', 'overwrite'],
      ['Append', 'Append', 'append'],
    ] as const,
    ([verb, opening, mode]) => ({
      [`static void ${verb}AllText(string path, string contents)`]: withContext(
        (context, path: Path, text: string | null) => writeWhole(context, path, mode, text ?? ''),
      ),
      [`static void ${verb}AllLines(string path, IEnumerable<string> contents)`]: withContext(
        (context, path: Path, lines: unknown) =>
          writeWhole(context, path, mode, Array.from(walk(lines), (line) => (line ?? '') + EOL).join('')),
      ),
      [`static StreamWriter ${opening}Text(string path)`]: withContext(
        (context, path: Path) => new Writer(context, path, mode),
      ),
    }),
  ),
});

/** In the order of Windows' own file system, and with its wildcards. */
function filesIn(context: OperatorContext, folder: string, wildcard = '*'): string[] {
  if (!statOf(context, folder)?.isDirectory())
    raise('IO.DirectoryNotFoundException', `Could not find a part of the path '${folder}'.`);
  const path = context.resolvePath(folder, 'read');
  const escaped = (wildcard === '*.*' ? '*' : wildcard).replace(/[^\w*?]/g, '\\$&');
  const pattern = new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'i');
  return readdirSync(path)
    .filter((name) => pattern.test(name) && statSync(join(path, name), { throwIfNoEntry: false })?.isFile())
    .sort((a, b) => (a.toUpperCase() < b.toUpperCase() ? -1 : 1))
    .map((name) => joinText(folder, name, sep));
}

const directoryMembers = (): Members => ({
  'static bool Exists(string path)': withContext(
    (context, path: Path) => statOf(context, path)?.isDirectory() ?? false,
  ),
  'static string[] GetFiles(string path, string searchPattern?)': withContext(filesIn),
  'static void CreateDirectory(string path)': withContext((context, path: string) => {
    const folder = context.resolvePath(path, 'write');
    if (statOf(context, path)?.isFile()) raise('IO.IOException', `Could not create '${path}': it is a file.`);
    try {
      makeFolder(folder);
    } catch (error) {
      raise('IO.IOException', `Could not create '${path}': ${causeOf(error)}.`);
    }
  }),
});

const pathMembers = (): Members => ({
  'static string Combine(params string[] paths)': (parts: string[]) =>
    parts.reduce((path, part) => (rootOf(present(part, 'path')) ? part : joinText(path, part, sep)), ''),
  ...forEach(
    Object.entries({
      GetFileName: fileNameOf,
      GetFileNameWithoutExtension: stemOf,
      GetExtension: extensionOf,
      GetDirectoryName: folderOf,
    }),
    ([name, get]) => ({
      [`static string ${name}(string path)`]: (path: Path) => path && get(path),
    }),
  ),
  'static string ChangeExtension(string path, string extension)': (path: Path, extension: Path) =>
    path && changeExtension(path, extension),
  'static bool IsPathRooted(string path)': (path: Path) => !!(path && rootOf(path)),
});

const disposable = (): { interfaces: ReturnType<typeof IDisposable.of>[] } => ({ interfaces: [IDisposable.of()] });

const Reader = declareClass('System.IO.TextReader', {
  parts: disposable,
  members: () => ({
    'string ReadLine()': (reader: TextReader) => reader.readLine(),
    'string ReadToEnd()': (reader: TextReader) => reader.readToEnd(),
    'int Peek()': (reader: TextReader) => reader.peek(),
    'int Read()': (reader: TextReader) => reader.read(),
    'void Close()': () => undefined,
  }),
});

export const fileClasses: readonly FrameworkClass[] = [
  staticClass('System.IO.File', fileMembers),
  staticClass('System.IO.Directory', directoryMembers),
  staticClass('System.IO.Path', pathMembers),
  Reader,
  declareClass('System.IO.StringReader', {
    parts: () => ({ base: Reader.of() }),
    members: () => ({ 'new(string s)': (text: string) => new TextReader(present(text, 's')) }),
  }),
  declareClass('System.IO.StreamReader', {
    parts: () => ({ base: Reader.of() }),
    members: () => ({
      'new(string path)': withContext((context, path: Path) => new TextReader(readText(context, path))),
      'bool EndOfStream': (reader: TextReader) => reader.isAtEnd,
    }),
  }),
  declareClass('System.IO.StreamWriter', {
    parts: disposable,
    members: () => ({
      'new(string path, bool append?)': withContext(
        (context, path: Path, appends?: boolean) => new Writer(context, path, appends ? 'append' : 'overwrite'),
      ),
      ...writers(
        'Write',
        (textOf) =>
          (writer: Writer, ...values) =>
            writer.open.write(textOf(...values)),
      ),
      ...writers(
        'WriteLine',
        (textOf) =>
          (writer: Writer, ...values) =>
            writer.open.writeLine(textOf(...values)),
      ),
      'void WriteLine()': (writer: Writer) => writer.open.writeLine(''),
      'void Flush()': (writer: Writer) => writer.open.flush(),
      'void Close()': (writer: Writer) => writer.Dispose(),
      // All that is written is in the file before the run gives up control.
      'bool AutoFlush': () => true,
      'set bool AutoFlush': () => undefined,
    }),
  }),
];
