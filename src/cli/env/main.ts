import { dirname, join, resolve } from 'node:path';
import type { Change } from '../../environment/change.js';
import { redacted } from '../../environment/credentials.js';
import { ENVIRONMENT } from '../../environment/layout.js';
import { jsonText } from '../../environment/npm/json-file.js';
import { lockKey, specsOf, type LockedPackage, type Snapshot } from '../../environment/npm/snapshot.js';
import { ShohinError } from '../../support/errors.js';
import { hintForName } from '../../support/nearest.js';
import { shownPath } from '../../support/paths.js';
import { EXIT, parseOptions, usageError } from '../command.js';
import { SOURCE_OPTIONS, sourceSettingsOf } from '../source-options.js';
import type { Terminal } from '../terminal.js';
import { locateEnvironment, locateFolder } from './locate.js';

const USAGE = `\
usage: shohin env COMMAND

Keeps a project's shohin and operator packages reproducible, in its .bonsai folder.

  init [-o DIR] [-n NAME]     make DIR/NAME, by default ./.bonsai; it overwrites nothing of Bonsai's
       [--shohin SPEC]        pin this tarball, git URL or version, instead of the shohin that is running
  add [SPEC…]                 pin packages: a name[@version], a tarball, a folder or a git URL
  remove NAME…                take packages out
  update [NAME[@VERSION]…]    move packages, by default all, to the newest versions in their sources
  restore                     make what is installed equal to the snapshot
  status [--json]             show the snapshot, what is installed, Bonsai's packages and what each workflow needs
  fetch                       download the packages of Bonsai.config whose workflows the project includes
  pack [-o OUT]               make a folder, .tgz or .zip that runs with no network
       [--exclude PATH]…      leave a file or folder out of it

  --env DIR                   the environment, or its project; by default the nearest above the working directory
  --package-source Name=DIR   for status, fetch and pack: find the includes of that assembly in a folder
`;

const ENV = { env: { type: 'string' } } as const;
const OUTPUT = { output: { type: 'string', short: 'o' } } as const;
const PACKAGE_SOURCE = { 'package-source': SOURCE_OPTIONS['package-source'] };

type Command = (args: string[], terminal: Terminal) => Promise<void>;

const COMMANDS: ReadonlyMap<string, Command> = new Map<string, Command>([
  ['init', init],
  ['add', changing('addPackages')],
  ['remove', changing('removePackages')],
  ['update', changing('updatePackages')],
  ['restore', restore],
  ['status', status],
  ['fetch', fetchPackages],
  ['pack', pack],
]);

export async function main([name, ...args]: string[], terminal: Terminal): Promise<number> {
  if (name === undefined) return (terminal.log(USAGE.trimEnd()), EXIT.refused);
  if (name === 'help' || [name, ...args].some((arg) => arg === '--help' || arg === '-h')) {
    return (terminal.write(USAGE), EXIT.ok);
  }
  const command = COMMANDS.get(name);
  if (command === undefined) throw usageError(`there is no command env ${name}`, hintForName(name, COMMANDS.keys()));
  await command(args, terminal);
  return EXIT.ok;
}

function optionsOnly<Values>({ values, positionals }: { values: Values; positionals: string[] }): Values {
  if (positionals.length > 0) throw usageError(`did not expect ${redacted(positionals[0])}`, 'see shohin env --help');
  return values;
}

async function init(args: string[], terminal: Terminal): Promise<void> {
  const options = { ...OUTPUT, name: { type: 'string', short: 'n' }, shohin: { type: 'string' } } as const;
  const { output = '.', name = ENVIRONMENT, shohin } = optionsOnly(parseOptions(args, options));
  if (/^\.{0,2}$|[\\/]/.test(name))
    throw usageError(`-n needs a folder's name, not "${name}"`, 'give its place with -o');
  const environment = resolve(output, name);
  const { initialize } = await import('../../environment/change.js');
  terminal.log(`Setting up ${shownPath(environment)}.`);
  terminal.write(describeChange(await initialize(environment, shohin, terminal.log)));
  if (name === ENVIRONMENT) return;
  const runner = shownPath(join(environment, 'node_modules', '.bin', 'run-workflow'));
  terminal.log(`Only a folder named ${ENVIRONMENT} is found by itself. To use this one, start ${runner}.`);
}

function changing(operation: 'addPackages' | 'removePackages' | 'updatePackages'): Command {
  return async (args, terminal) => {
    const { values, positionals } = parseOptions(args, ENV);
    if (operation === 'removePackages' && positionals.length === 0) throw usageError('which packages?');
    if (positionals.some((spec) => spec.trim() === '')) throw usageError("a package's name is empty");
    const environment = locateEnvironment(values.env);
    const operations = await import('../../environment/change.js');
    terminal.write(describeChange(await operations[operation](environment, positionals, terminal.log)));
  };
}

function describeChange({ before, after }: Change): string {
  const names = new Set([before, after].flatMap(({ manifest }) => [...specsOf(manifest).keys()]));
  const lines = [...names].flatMap((name) => {
    const pinnedIn = ({ manifest, lock }: Snapshot): LockedPackage | undefined =>
      specsOf(manifest).has(name) ? lock?.packages[lockKey(name)] : undefined;
    const [old, now] = [pinnedIn(before), pinnedIn(after)];
    if (old === undefined) return now === undefined ? [] : `added ${name} ${now.version}`;
    if (now === undefined) return `removed ${name} ${old.version}`;
    const isSame = old.version === now.version && old.integrity === now.integrity && old.resolved === now.resolved;
    return isSame
      ? []
      : `changed ${name} from ${old.version} to ${old.version === now.version ? 'another ' : ''}${now.version}`;
  });
  return `${lines.join('\n') || 'the listed packages are unchanged'}\n`;
}

async function restore(args: string[], terminal: Terminal): Promise<void> {
  const environment = locateEnvironment(optionsOnly(parseOptions(args, ENV)).env);
  const changed = await (await import('../../environment/restore.js')).restore(environment, terminal.log, 'thorough');
  terminal.write(`${shownPath(environment)} is ${changed ? 'restored' : 'up to date'}\n`);
}

async function status(args: string[], terminal: Terminal): Promise<void> {
  const values = optionsOnly(parseOptions(args, { ...ENV, ...PACKAGE_SOURCE, json: { type: 'boolean' } }));
  const [{ statusOf }, { statusText }] = await Promise.all([import('./status.js'), import('./status-text.js')]);
  const report = await statusOf(locateFolder(values.env), { ...sourceSettingsOf(values), onLog: terminal.log });
  terminal.write(values.json ? jsonText(report) : statusText(report));
}

async function fetchPackages(args: string[], terminal: Terminal): Promise<void> {
  const values = optionsOnly(parseOptions(args, { ...ENV, ...PACKAGE_SOURCE }));
  const [{ fetchIncludes }, { workflowFilesAt }] = await Promise.all([
    import('./fetch.js'),
    import('../../api/check.js'),
  ]);
  const files = workflowFilesAt(dirname(locateFolder(values.env)));
  const lacking = await fetchIncludes(files, sourceSettingsOf(values), terminal.log);
  if (lacking.length > 0) {
    const hint = 'add its source to NuGet.config, or give its source code with --package-source';
    throw new ShohinError('missing-package', `no source has ${lacking.join(', ')}`, { hint });
  }
  terminal.write('every pinned package that the workflows include is here\n');
}

async function pack(args: string[], terminal: Terminal): Promise<void> {
  const options = { ...ENV, ...OUTPUT, ...PACKAGE_SOURCE, exclude: { type: 'string', multiple: true } } as const;
  const { env, output, exclude: excluded = [], ...values } = optionsOnly(parseOptions(args, options));
  const { log } = terminal;
  const { packProject } = await import('./pack.js');
  const settings = { ...sourceSettingsOf(values), onLog: log };
  terminal.write(`${shownPath(await packProject(locateEnvironment(env), { output, excluded, settings, log }))}\n`);
}
