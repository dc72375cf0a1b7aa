import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { SourceSettings } from '../../api/prepare.js';
import type { RunOptions } from '../../api/run.js';
import { packageFolder } from '../../support/package-folder.js';
import { parseAssignments, parseOptions, usageError } from '../command.js';
import { SOURCE_OPTIONS, SOURCE_OPTIONS_HELP, sourceSettingsOf } from '../source-options.js';
import { withoutBonsaiSpellings } from './bonsai-flags.js';

export const USAGE = `\
usage: run-workflow FILE [-p Name=Value]… [options]

Runs a Bonsai workflow until it completes, fails, goes idle or is stopped.

  -p, --property Name=Value   set an externalized property; Group.Name reaches into a group
  --virtual-time              jump from each timer to the next, instead of waiting
  --for DURATION              stop after this long on the run's clock: 10s, 500ms, 1h30m
  --print                     write each element of the workflow's output
  --device cpu|cuda|webgpu    where the decoder runs, whatever the file says
  --seed N                    make random operators repeatable
  --stub-missing              a dry run: stand in for hardware, ports, programs and what shohin lacks
  --precise-timers            spend a core to fire timers within 0.05 ms
  --view                      serve a live view of the run to a browser
  --port N                    the same, on this port of 127.0.0.1 instead of any free one
${SOURCE_OPTIONS_HELP}
  --no-boot                   do not restore the environment first
  --no-editor, --start        as in Bonsai: a path after -p starts at the workflow's folder
  -h, --help                  show this; with a FILE, list its properties
  --version

Exit codes: 0 completed, idle or time over; 1 failed; 2 cannot start; 130 and 143 interrupted.
`;

const OPTIONS = {
  property: { type: 'string', short: 'p', multiple: true },
  'virtual-time': { type: 'boolean' },
  for: { type: 'string' },
  print: { type: 'boolean' },
  device: { type: 'string' },
  seed: { type: 'string' },
  'precise-timers': { type: 'boolean' },
  view: { type: 'boolean' },
  port: { type: 'string' },
  'stub-missing': { type: 'boolean' },
  ...SOURCE_OPTIONS,
  'no-boot': { type: 'boolean' },
  'no-editor': { type: 'boolean' },
  start: { type: 'boolean' },
  'start-no-debug': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean' },
} as const;

export interface Invocation {
  readonly file: string | undefined;
  readonly properties: Readonly<Record<string, string>>;
  readonly pathsFrom: string | undefined;
  readonly sources: SourceSettings;
  /** As it was typed. */
  readonly duration: string | undefined;
  readonly port: string | undefined;
  readonly run: RunOptions;
  readonly flags: {
    readonly [Flag in 'print' | 'view' | 'stub-missing' | 'no-boot' | 'help' | 'version']?: boolean;
  };
}

export function parseInvocation(args: readonly string[]): Invocation {
  const { values, positionals } = parseOptions(withoutBonsaiSpellings(args), OPTIONS);
  if (positionals.length > 1) {
    const hint = positionals[1].includes('=') ? `write -p ${positionals[1]}` : undefined;
    throw usageError(`one workflow at a time: ${positionals[1]} is one too many`, hint);
  }
  const asBonsai = values['no-editor'] ?? values.start ?? values['start-no-debug'];
  return {
    file: positionals[0],
    properties: parseAssignments('-p', values.property),
    pathsFrom: asBonsai ? undefined : process.cwd(),
    sources: sourceSettingsOf(values),
    duration: values.for,
    port: values.port,
    run: {
      virtualTime: values['virtual-time'],
      preciseTimers: values['precise-timers'],
      device: values.device?.toLowerCase() as RunOptions['device'],
      seed: values.seed === undefined ? undefined : seedOf(values.seed),
    },
    flags: { ...values, view: values.view ?? values.port !== undefined },
  };
}

function seedOf(text: string): number {
  if (/^-?\d+$/.test(text) && (Number(text) | 0) === Number(text)) return Number(text);
  throw usageError(`--seed needs a whole number of 32 bits, not "${text}"`);
}

/** A bare name that is no file here may be one of the workflows that ship with shohin. */
export function shippedWorkflow(name: string): string | undefined {
  const folder = join(packageFolder(), 'workflows');
  if (/[\\/]/.test(name) || statSync(name, { throwIfNoEntry: false })?.isFile() || !existsSync(folder))
    return undefined;
  const found = readdirSync(folder).find(
    (entry) => entry.endsWith('.bonsai') && [name, `${name}.bonsai`].includes(entry),
  );
  return found && join(folder, found);
}
