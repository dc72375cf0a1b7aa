import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { causeOf, ShohinError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { READ } from '../enums.js';
import { MessageFile } from '../message-file.js';
import { kindOf, type ValueKind } from '../payload.js';
import { DEVICE_FILE_NAME } from '../read-description.js';

const MOST_DEPTH = 8;

/** What one register's messages in one file look like. */
export interface Shape {
  readonly kinds: Set<ValueKind>;
  /** How many values a message has. */
  readonly counts: Set<number>;
}

/** A file of Harp messages, read once through. */
export interface LogFile {
  readonly path: string;
  /** The start of its name, after any folders inside the log: `Rig.harp/Behavior` for `Rig.harp/Behavior_44.bin`. */
  readonly device: string;
  /** The device.yml beside it. */
  readonly descriptionPath: string | undefined;
  readonly shapes: ReadonlyMap<number, Shape>;
  readonly skippedBytes: number;
  readonly cutBytes: number;
}

const notALog = (path: string, cause: string, hint?: string): ShohinError =>
  new ShohinError('bad-harp-log', cause, { file: shownPath(path), hint });

function reading<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (cause) {
    throw new ShohinError('unreadable-file', `cannot read it: ${causeOf(cause)}`, { file: shownPath(path), cause });
  }
}

function binaryFilesUnder(folder: string, depth = 0): string[] {
  const entries = reading(folder, () => readdirSync(folder, { withFileTypes: true }));
  return entries
    .filter(({ name }) => !name.startsWith('.'))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return depth < MOST_DEPTH ? binaryFilesUnder(path, depth + 1) : [];
      return /\.bin$/i.test(entry.name) ? [path] : [];
    });
}

/** Writers put the address or the register's name after the device's, and may add a count or a time after that. */
function deviceOf(path: string, addresses: readonly number[], isAmongOthers: boolean): string {
  const stem = basename(path).replace(/\.[^.]*$/, '');
  if (addresses.length !== 1) return stem;
  const byAddress =
    new RegExp(`^(.+)_${addresses[0]}(?=$|\\D)`).exec(stem) ?? new RegExp(`^(.+)_${addresses[0]}`).exec(stem);
  return byAddress?.[1] ?? (isAmongOthers ? stem.replace(/(?<=.)_[^_]+$/, '') : stem);
}

function surveyFile(path: string, root: string): LogFile | undefined {
  const file = new MessageFile(path);
  const shapes = new Map<number, Shape>();
  let [messageBytes, last] = [0, -1];
  for (let message; (message = file.next());) {
    const { Address, PayloadType, payloadLength, MessageBytes } = message;
    messageBytes += MessageBytes.length;
    const signature = (Address << 24) | (PayloadType << 16) | (payloadLength << 8) | MessageBytes[0];
    if (signature === last) continue;
    last = signature;
    const shape = shapes.get(Address) ?? shapes.set(Address, { kinds: new Set(), counts: new Set() }).get(Address)!;
    if (message.Error || (payloadLength === 0 && message.MessageType === READ)) continue;
    const kind = kindOf(PayloadType)!;
    shape.kinds.add(kind);
    shape.counts.add(payloadLength / kind.size);
  }
  const { skippedBytes, cutBytes } = file;
  // Any long file has a few bytes that look like a message.
  if (messageBytes === 0 || messageBytes < skippedBytes / 2) return undefined;
  const folder = dirname(path);
  const description = reading(folder, () => readdirSync(folder)).find((name) => DEVICE_FILE_NAME.test(name));
  return {
    ...{ path, shapes, skippedBytes, cutBytes },
    device: join(relative(root, folder), deviceOf(path, [...shapes.keys()], description !== undefined)).replaceAll(
      '\\',
      '/',
    ),
    descriptionPath: description && join(folder, description),
  };
}

/** A file, or the `.bin` files in and under a folder. `warn` hears of those that are left out. */
export function surveyLog(path: string, warn: (message: string) => void): LogFile[] {
  const stats = reading(path, () => statSync(path));
  if (!stats.isDirectory()) {
    if (!stats.isFile()) throw notALog(path, 'this is not a file or a folder');
    const file = surveyFile(path, dirname(path));
    if (file !== undefined) return [file];
    const hint = DEVICE_FILE_NAME.test(basename(path)) ? 'give the folder that it is in' : undefined;
    throw notALog(path, stats.size === 0 ? 'the file is empty' : 'this is not a file of Harp messages', hint);
  }
  const files = binaryFilesUnder(path).flatMap((each) => {
    const file = surveyFile(each, path);
    if (file === undefined && statSync(each).size > 0)
      warn(`${shownPath(each)} is not a file of Harp messages, and is left out`);
    return file ?? [];
  });
  if (files.length === 0) throw notALog(path, 'the folder has no .bin file of Harp messages');
  return files;
}

/** What is wrong with a file, a sentence each. */
export function damageOf({ path, skippedBytes, cutBytes }: LogFile): string[] {
  return [
    ...(skippedBytes > 0
      ? [`${shownPath(path)} is damaged: ${skippedBytes} of its bytes are in no message, and are skipped`]
      : []),
    ...(cutBytes > 0
      ? [`${shownPath(path)} ends in ${cutBytes} bytes of an unfinished message, which is left out`]
      : []),
  ];
}
