import { existsSync, mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, ShohinError } from '../support/errors.js';
import { shownPath } from '../support/paths.js';
import { writeWholeFile } from '../support/whole-file.js';
import { readJson, type BatchFolder } from './folder.js';
import { isQueued } from './slurm-commands.js';
import { namesIn, statsOf } from './stamps.js';
import { WATCH_MILLISECONDS } from './watchdog.js';

const HEARTBEAT_SECONDS = 5;
/** Longer than a network file system keeps a file's time in its cache. */
const SILENCE_SECONDS = 120;
/** Between making the lock and saying whose it is. */
const UNSIGNED_SECONDS = 5;

interface Owner {
  readonly host: string;
  readonly pid: number;
  /** Tells the process from a later one with its number, where the system says. */
  readonly start?: string;
  /** Once these are submitted, they hold the lock. */
  readonly slurmJobs?: readonly string[];
}

/**
 * One command's hold on a batch's folder. Each takes the next number by making a folder of that name, which is atomic on
 * network file systems too. The highest is never removed, so two that find a dead owner cannot both succeed it.
 */
export class Lock {
  private readonly path: string;
  private heartbeat: NodeJS.Timeout | undefined;

  constructor(
    private readonly folder: BatchFolder,
    readonly round: number,
  ) {
    this.path = join(folder.lock, String(round));
  }

  static latest(folder: BatchFolder): Lock {
    return new Lock(folder, Math.max(0, ...namesIn(folder.lock).map(Number).filter(Number.isInteger)));
  }

  /** `earlierRound` keeps the count going where the lock's folder has been deleted. */
  static async take(folder: BatchFolder, earlierRound: number): Promise<Lock> {
    for (;;) {
      const latest = Lock.latest(folder);
      const holder = latest.holder();
      if (holder !== undefined) {
        throw new ShohinError('batch-in-use', `${shownPath(folder.path)} is in use by ${holder}`, {
          hint: `wait for it, or stop it; if you are sure that it has ended, delete ${shownPath(folder.lock)}`,
        });
      }
      const wasCutOff = latest.round > 0 && !latest.isReleased;
      const lock = new Lock(folder, Math.max(latest.round, earlierRound) + 1);
      if (!lock.make() || !lock.isLatest) continue;
      lock.sign({});
      lock.heartbeat = setInterval(() => lock.beat(), HEARTBEAT_SECONDS * 1000).unref();
      if (latest.round > 0) rmSync(latest.path, { recursive: true, force: true });
      // The jobs of a command that was killed take a moment to notice.
      if (wasCutOff) await sleep(3 * WATCH_MILLISECONDS);
      return lock;
    }
  }

  get isLatest(): boolean {
    return Lock.latest(this.folder).round === this.round;
  }

  get isReleased(): boolean {
    return namesIn(this.path).includes('released');
  }

  /** Who holds it, in words, if anyone still does. */
  holder(): string | undefined {
    if (!existsSync(this.path) || this.isReleased) return undefined;
    const owner = readJson<Owner>(join(this.path, 'owner.json'));
    if (owner === undefined) return this.silentSeconds() < UNSIGNED_SECONDS ? 'a batch that is starting' : undefined;
    const { host, pid, slurmJobs } = owner;
    if (slurmJobs !== undefined) return isQueued(slurmJobs) ? `Slurm's jobs ${slurmJobs.join(' and ')}` : undefined;
    const isAlive = host === hostname() ? isRunning(owner) : this.silentSeconds() < SILENCE_SECONDS;
    return isAlive ? `another batch (process ${pid} on ${host})` : undefined;
  }

  handTo(slurmJobs: readonly string[]): void {
    clearInterval(this.heartbeat);
    this.sign({ slurmJobs });
  }

  release(): void {
    clearInterval(this.heartbeat);
    if (existsSync(this.path)) writeFileSync(join(this.path, 'released'), '');
  }

  private make(): boolean {
    try {
      mkdirSync(this.folder.lock, { recursive: true });
    } catch (cause) {
      throw this.unwritable(cause);
    }
    try {
      mkdirSync(this.path);
      return true;
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === 'EEXIST') return false;
      throw this.unwritable(cause);
    }
  }

  private unwritable(cause: unknown): ShohinError {
    const details = { file: shownPath(this.folder.path), cause };
    return new ShohinError('unwritable-file', `cannot write in the folder: ${causeOf(cause)}`, details);
  }

  private sign(more: Partial<Owner>): void {
    const owner: Owner = { host: hostname(), pid: process.pid, start: linuxProcess(process.pid)?.start, ...more };
    writeWholeFile(join(this.path, 'owner.json'), JSON.stringify(owner));
  }

  private beat(): void {
    try {
      utimesSync(this.path, new Date(), new Date());
    } catch {
      // The next job finds that the lock is gone.
    }
  }

  private silentSeconds(): number {
    return (Date.now() - (statsOf(this.path)?.mtimeMs ?? 0)) / 1000;
  }
}

function linuxProcess(pid: number): { state: string; start: string } | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return { state: fields[0], start: fields[19] };
  } catch {
    return undefined;
  }
}

function isRunning({ pid, start }: Owner): boolean {
  const found = linuxProcess(pid);
  if (found !== undefined) return found.state !== 'Z' && found.start === start;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
