import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve, sep } from 'node:path';

/** Where a test's workflow writes. Unless the test names one, it is made on first use, and removed at the end. */
export class ScratchFolder {
  private made: string | undefined;
  private kept: Record<string, string> | undefined;

  constructor(private readonly given: string | undefined) {}

  readonly path = (): string => {
    if (this.given === undefined) return (this.made ??= mkdtempSync(join(tmpdir(), 'shohin-test-')));
    mkdirSync(this.given, { recursive: true });
    return resolve(this.given);
  };

  /** The text of each file, by its path with `/` between folders. */
  files(): Record<string, string> {
    if (this.kept !== undefined) return { ...this.kept };
    const folder = this.given ?? this.made;
    if (folder === undefined || !existsSync(folder)) return {};
    const names = (readdirSync(folder, { recursive: true }) as string[]).sort();
    const files = names.filter((name) => statSync(join(folder, name)).isFile());
    return Object.fromEntries(
      files.map((name) => [name.replaceAll(sep, '/'), readFileSync(join(folder, name), 'utf8')]),
    );
  }

  close(): void {
    if (this.made === undefined) return;
    try {
      this.kept = this.files();
    } finally {
      rmSync(this.made, { recursive: true, force: true });
    }
  }
}
