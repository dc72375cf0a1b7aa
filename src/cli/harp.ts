import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { longLines, registersIn, wideLines, type LoggedRegister } from '../harp/log/csv.js';
import { damageOf, surveyLog } from '../harp/log/survey.js';
import { hintForName } from '../support/nearest.js';
import { FileDraft } from '../support/whole-file.js';
import { EXIT, parseOptions, usageError } from './command.js';
import { STOP_SIGNALS } from './signals.js';
import type { Terminal } from './terminal.js';

const USAGE = `\
usage: shohin harp FOLDER|FILE [-o OUT] [--register NAME]… [--device device.yml]

Turns a Harp log into CSV. One register gives a row for each message, and several give a row for each value.
With no -o, the CSV goes to standard output.

  -o, --output OUT        a .csv file, or else a folder for one file of each register
  --register NAME         only this register, by name or address
  --device device.yml     what names the registers and their columns; by default, the one beside the log
`;

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  register: { type: 'string', multiple: true },
  device: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

const BATCH_LENGTH = 1 << 16;

function* inBatches(lines: Iterable<string>): Generator<string> {
  let batch = '';
  for (const line of lines) {
    batch += line;
    if (batch.length < BATCH_LENGTH) continue;
    yield batch;
    batch = '';
  }
  yield batch;
}

async function writeFile(path: string, lines: Iterable<string>): Promise<void> {
  const draft = new FileDraft(path);
  const interrupt = (signal: NodeJS.Signals): void => {
    draft.discard();
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    for (const batch of inBatches(lines)) {
      draft.write(batch);
      await setImmediate();
    }
    draft.commit();
  } finally {
    draft.discard();
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}

function chosen(registers: LoggedRegister[], names: readonly string[] | undefined): LoggedRegister[] {
  const isNamed = ({ address, columns }: LoggedRegister, name: string): boolean =>
    name === columns.name || name === String(address);
  const absent = names?.find((name) => !registers.some((register) => isNamed(register, name)));
  if (absent !== undefined) {
    throw usageError(
      `the log has no register ${absent}`,
      hintForName(
        absent,
        registers.map(({ columns }) => columns.name),
      ),
    );
  }
  return registers.filter((register) => names?.some((name) => isNamed(register, name)) ?? true);
}

export async function main(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parseOptions(args, OPTIONS);
  if (values.help) return (terminal.write(USAGE), EXIT.ok);
  if (positionals.length !== 1)
    throw usageError('give one folder or file of Harp messages', 'try shohin harp Behavior.harp -o csv');
  const { output, device } = values;
  if (output !== undefined && !/\.csv$/i.test(output) && statSync(output, { throwIfNoEntry: false })?.isFile()) {
    throw usageError(`-o takes a .csv file or a folder, not ${output}`);
  }
  const warn = (message: string): void => terminal.log(`warning: ${message}`);
  const registers = chosen(registersIn(surveyLog(positionals[0], warn), device, warn), values.register);
  const oneTable = (): Iterable<string> => (registers.length === 1 ? wideLines(registers[0]) : longLines(registers));

  if (output === undefined) {
    for (const batch of inBatches(oneTable())) terminal.write(batch);
  } else if (/\.csv$/i.test(output)) {
    await writeFile(output, oneTable());
  } else {
    for (const register of registers)
      await writeFile(join(output, `${register.device}_${register.columns.name}.csv`), wideLines(register));
    terminal.log(`Wrote ${registers.length} CSV file${registers.length === 1 ? '' : 's'} in ${output}.`);
  }
  const files = [...new Set(registers.flatMap((register) => register.files))];
  files.flatMap(damageOf).forEach(warn);
  // A log that stops in the middle of a message is only one whose writer was killed.
  return files.some(({ skippedBytes }) => skippedBytes > 0) ? EXIT.failed : EXIT.ok;
}
