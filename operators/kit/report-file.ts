import { accessSync, constants, existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { OperatorContext } from '../../src/runtime/index.js';
import { causeOf, ShohinError } from '../../src/support/errors.js';
import { shownPath } from '../../src/support/paths.js';
import { foldersUpFrom } from '../../src/support/project-root.js';
import { FileDraft } from '../../src/support/whole-file.js';
import { replaceFile } from '../../src/transport/output-file.js';

function checkWritable(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isDirectory()) throw new Error('it is a folder');
  if (stats?.isFile() && /\.bonsai$/i.test(realpathSync(path))) throw new Error('it is a workflow');
  accessSync(stats ? path : foldersUpFrom(dirname(path)).find(existsSync)!, constants.W_OK);
}

/**
 * A file that takes the place of the old one when an analysis ends. A path that will not do, or that is an input or
 * another output of the run, is refused before it starts.
 */
export class ReportFile {
  private readonly path: string;
  private readonly release: () => void;
  private readonly forget: () => void;
  private draft?: FileDraft;
  private isWritten = false;

  constructor(
    path: string,
    private readonly context: OperatorContext,
  ) {
    this.path = context.resolvePath(path, 'write');
    try {
      checkWritable(this.path);
    } catch (cause) {
      throw this.refusal(causeOf(cause));
    }
    this.release = context.claimFile(this.path, 'write');
    this.forget = context.onEnd(() => {
      this.draft?.discard();
      context.log(`${shownPath(this.path)} is not written, since the run has no finished decoding.`);
    });
  }

  /** A part of the content, which the file does not get until `finish`. */
  add(content: string | Uint8Array, position?: number): void {
    (this.draft ??= new FileDraft(this.path)).write(content, position);
  }

  finish(): void {
    const draft = this.draft!;
    // To commit would block until the pipe has a reader.
    if (statSync(this.path, { throwIfNoEntry: false })?.isFIFO()) {
      replaceFile(this.path, readFileSync(draft.draftPath), this.context);
      draft.discard();
    } else draft.commit();
    this.draft = undefined;
    this.isWritten = true;
    this.forget();
  }

  write(content: string | Uint8Array): void {
    this.add(content);
    this.finish();
  }

  /** For when the input has completed. */
  requireWritten(otherwise = 'Split or the intervals leave nothing to decode'): void {
    this.forget();
    if (!this.isWritten) throw this.refusal(otherwise);
  }

  close(): void {
    this.draft?.discard();
    this.release();
  }

  private refusal(cause: string): ShohinError {
    return new ShohinError('unwritable-file', `cannot write the file: ${cause}`, { file: shownPath(this.path) });
  }
}
