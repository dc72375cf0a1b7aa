import { basename, resolve } from 'node:path';
import { ShohinError } from '../../support/errors.js';
import { shownPath } from '../../support/paths.js';
import { CORE, FIRST_DEVICE_ADDRESS } from '../core-registers.js';
import type { DeviceModel } from '../device-model.js';
import { EVENT, WRITE } from '../enums.js';
import type { HarpMessage } from '../message.js';
import { MergedLog } from './merge.js';
import { damageOf, surveyLog, type LogFile } from './survey.js';
import { misfitOf } from './table.js';

export interface ReplayedLog {
  /** The time of the first event. */
  readonly firstSeconds: number | undefined;
  /** The events, and any settings of the clock among them. */
  next(): HarpMessage | undefined;
  close(): void;
}

function filesOfOneDevice(files: LogFile[], model: DeviceModel, path: string): LogFile[] {
  const devices = [...new Set(files.map(({ device }) => device))];
  const chosen =
    devices.length === 1 ? devices : devices.filter((device) => basename(device) === model.description?.name);
  if (chosen.length === 1) return files.filter(({ device }) => device === chosen[0]);
  throw new ShohinError('bad-harp-log', `${shownPath(path)} has the logs of several devices: ${devices.join(', ')}`, {
    hint: "give one device's folder, or one file",
  });
}

/** A log that is checked against the device that will replay it. By default, all but the core's registers are replayed. */
export function replayedLog(
  given: string,
  model: DeviceModel,
  addresses: readonly number[] | undefined,
  warn: (message: string) => void,
): ReplayedLog {
  const path = resolve(given);
  const isWanted = (address: number): boolean => addresses?.includes(address) ?? address >= FIRST_DEVICE_ADDRESS;
  const surveyed = surveyLog(path, warn).filter(({ shapes }) =>
    [...shapes.keys()].some((address) => isWanted(address) || address === CORE.TimestampSeconds),
  );
  const files = surveyed.length === 0 ? [] : filesOfOneDevice(surveyed, model, path);
  for (const file of files) {
    for (const [address, shape] of file.shapes) {
      const misfit = isWanted(address) && model.description && misfitOf(model, address, shape);
      if (misfit) throw new ShohinError('bad-harp-log', `cannot replay ${shownPath(file.path)}: ${misfit}`);
    }
    damageOf(file).forEach(warn);
  }
  const log = new MergedLog(files);
  const isEvent = (message: HarpMessage): boolean =>
    message.MessageType === EVENT && !message.Error && isWanted(message.Address);
  const setsClock = (message: HarpMessage): boolean =>
    message.MessageType === WRITE && message.Address === CORE.TimestampSeconds;
  const find = (matches: (message: HarpMessage) => boolean): HarpMessage | undefined => {
    for (let message; (message = log.next());) if (matches(message)) return message;
    return undefined;
  };
  let first = find(isEvent);
  if (first === undefined) throw new ShohinError('bad-harp-log', `${shownPath(path)} has no event to replay`);
  return {
    firstSeconds: first.IsTimestamped ? first.seconds() : undefined,
    next() {
      const message = first ?? find((each) => isEvent(each) || setsClock(each));
      first = undefined;
      return message;
    },
    close: () => log.close(),
  };
}
