import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Recording } from '../../src/recording/recording.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { causeOf, ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import { foldersUpFrom } from '../../src/support/project-root.js';
import { writeWholeFile } from '../../src/support/whole-file.js';

const PATHS_IN_USE = {};

function checkWritable(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) throw new Error('it is a folder');
  accessSync(stats ? path : foldersUpFrom(dirname(path)).find(existsSync)!, constants.W_OK);
}

/** A file that is written whole when decoding ends. A path that will not do is refused before it starts. */
export class ReportFile {
  private readonly path: string;
  private readonly pathsInUse: Set<string>;
  private readonly forget: () => void;
  private isWritten = false;

  constructor(path: string, context: OperatorContext) {
    this.path = context.resolvePath(path, 'write');
    this.pathsInUse = context.shared(PATHS_IN_USE, () => new Set<string>());
    try {
      checkWritable(this.path);
    } catch (cause) {
      throw this.refusal(causeOf(cause));
    }
    if (this.pathsInUse.has(this.path)) throw this.refusal('another output goes to it');
    this.pathsInUse.add(this.path);
    this.forget = context.onEnd(() =>
      context.log(`${shownPath(this.path)} is not written, since the run has no finished decoding.`),
    );
  }

  write(content: string | Uint8Array, { tracking, spikes }: Recording): void {
    const isSameFile = (input: string | undefined): boolean =>
      input !== undefined && realpathSync(input) === realpathSync(this.path);
    if (existsSync(this.path) && [tracking?.file, spikes.file].some(isSameFile))
      throw this.refusal('it is a part of the recording');
    writeWholeFile(this.path, content);
    this.isWritten = true;
    this.forget();
  }

  requireWritten(): void {
    this.forget();
    if (!this.isWritten) throw this.refusal('Split leaves nothing to decode');
  }

  close(): void {
    this.pathsInUse.delete(this.path);
  }

  private refusal(cause: string): ShohinError {
    return new ShohinError('unwritable-file', `cannot write the file: ${cause}`, { file: shownPath(this.path) });
  }
}
