import { shownPath } from '../../support/paths.js';
import { FIRST_DEVICE_ADDRESS } from '../core-registers.js';
import { DeviceModel } from '../device-model.js';
import type { HarpMessage } from '../message.js';
import { readDescription } from '../read-description.js';
import { MergedLog } from './merge.js';
import type { LogFile, Shape } from './survey.js';
import { columnsOf, kindText, misfitOf, timeText, type Columns } from './table.js';

/** All that a log has of one register of one device. */
export interface LoggedRegister {
  readonly device: string;
  readonly address: number;
  readonly files: readonly LogFile[];
  readonly columns: Columns;
}

/** Text from a file's name or a device stays text, in a spreadsheet too. */
function cell(text: string): string {
  if (!/^[=+@\t-]|[",\r\n]/.test(text) || Number.isFinite(Number(text)) || text === '-Infinity') return text;
  const inert = /^[=+@\t\r-]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(text) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** `descriptionPath` describes every file; by default each has the device.yml beside it, if there is one. */
export function registersIn(
  files: readonly LogFile[],
  descriptionPath: string | undefined,
  warn: (message: string) => void,
): LoggedRegister[] {
  const models = new Map<string | undefined, DeviceModel>();
  const modelAt = (path: string | undefined): DeviceModel => {
    if (!models.has(path)) models.set(path, new DeviceModel(path === undefined ? undefined : readDescription(path)));
    return models.get(path)!;
  };
  const found = new Map<string, { address: number; files: LogFile[] }>();
  for (const file of files) {
    for (const address of file.shapes.keys()) {
      const key = `${file.device} ${address}`;
      found.set(key, { address, files: [...(found.get(key)?.files ?? []), file] });
    }
  }
  return Array.from(found.values(), ({ address, files }) => {
    const [{ device, path, descriptionPath: beside }] = files;
    const shapes = files.map((file) => file.shapes.get(address)!);
    const shape: Shape = {
      kinds: new Set(shapes.flatMap(({ kinds }) => [...kinds])),
      counts: new Set(shapes.flatMap(({ counts }) => [...counts])),
    };
    const model = modelAt(descriptionPath ?? beside);
    const isDescribed = model.description !== undefined && (address >= FIRST_DEVICE_ADDRESS || model.at(address));
    const misfit = isDescribed && misfitOf(model, address, shape);
    if (misfit) warn(`${shownPath(path)}: ${misfit}, so its values are given as plain numbers`);
    return { device, address, files, columns: columnsOf(model, address, shape) };
  });
}

function* messagesOf(files: readonly LogFile[]): Generator<[HarpMessage, LogFile]> {
  const log = new MergedLog(files);
  try {
    for (let message; (message = log.next());) yield [message, log.file!];
  } finally {
    log.close();
  }
}

/** A row for each message of one register. */
export function* wideLines({ address, files, columns }: LoggedRegister): Generator<string> {
  const { headings } = columns;
  yield `Time,${headings.join()},MessageType\n`;
  for (const [message] of messagesOf(files)) {
    if (message.Address !== address) continue;
    const cells = columns.cells(message);
    let line = timeText(message);
    for (let index = 0; index < headings.length; index++) line += `,${cell(cells[index] ?? '')}`;
    yield `${line},${kindText(message)}\n`;
  }
}

/** A row for each value of any register, in order of time. */
export function* longLines(registers: readonly LoggedRegister[]): Generator<string> {
  const byFile = new Map<LogFile, Map<number, LoggedRegister>>();
  for (const register of registers) {
    for (const file of register.files)
      byFile.set(file, (byFile.get(file) ?? new Map()).set(register.address, register));
  }
  yield 'Time,Device,Address,Register,Column,Value,MessageType\n';
  for (const [message, file] of messagesOf([...byFile.keys()])) {
    const register = byFile.get(file)!.get(message.Address);
    if (register === undefined) continue;
    const { device, address, columns } = register;
    const start = `${timeText(message)},${cell(device)},${address},${columns.name}`;
    const [cells, kind] = [columns.cells(message), kindText(message)];
    if (cells.length === 0) yield `${start},,,${kind}\n`;
    for (let index = 0; index < cells.length; index++)
      yield `${start},${columns.headings[index]},${cell(cells[index])},${kind}\n`;
  }
}
