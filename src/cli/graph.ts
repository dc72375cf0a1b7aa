import { basename, extname } from 'node:path';
import { writeWholeFile } from '../support/whole-file.js';
import { compareVersions } from '../viewer/diagram/differences.js';
import { findGroup } from '../viewer/diagram/find-group.js';
import { readDiagram } from '../viewer/diagram/read-diagram.js';
import { lineOf, verdictOn, type Difference } from '../viewer/drawing/diagram.js';
import { pageHtml } from '../viewer/page-html.js';
import { LEAST_WIDTH, pictureOf } from '../viewer/picture.js';
import { readOlder } from '../viewer/revision/read-older.js';
import { EXIT, parseOptions, usageError } from './command.js';
import { SOURCE_OPTIONS, SOURCE_OPTIONS_HELP, sourceSettingsOf } from './source-options.js';
import type { Terminal } from './terminal.js';

const USAGE = `\
usage: shohin graph FILE [-o out.svg|out.html] [--group PATH] [--against REVISION|FILE] [--width PIXELS]

Draws a workflow without running any of it. With no -o, the SVG goes to standard output.

  -o, --output FILE           a picture (.svg), or one page that has every group and a search (.html)
  --group PATH                draw the inside of a group, such as Trial/Reward
  --against REVISION|FILE     mark and list what has changed since a git revision, such as HEAD, or an older file
  --width PIXELS              wrap long chains, so that the SVG is no wider
  --extensions                run the modules in Extensions/ and operator packages, to know their operators
${SOURCE_OPTIONS_HELP}
`;

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  group: { type: 'string' },
  against: { type: 'string' },
  width: { type: 'string' },
  extensions: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  ...SOURCE_OPTIONS,
} as const;

export async function main(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parseOptions(args, OPTIONS);
  if (values.help) return (terminal.write(USAGE), EXIT.ok);
  if (positionals.length !== 1)
    throw usageError('give one workflow to draw', 'try shohin graph task.bonsai -o task.svg');
  const [file] = positionals;
  const { output, group, against } = values;
  const format = output === undefined ? '.svg' : extname(output).toLowerCase();
  if (!['.svg', '.html', '.htm'].includes(format)) throw usageError(`-o takes a .svg or .html file, not ${output}`);
  if (values.width !== undefined && format !== '.svg')
    throw usageError('--width is for an SVG: a page fits its window');
  const width = values.width === undefined ? undefined : widthOf(values.width);

  const settings = { ...sourceSettingsOf(values), extensions: values.extensions === true, onLog: terminal.log };
  const current = await readDiagram(file, settings);
  const older = against === undefined ? undefined : await readOlder(against, { file, diagram: current, settings });
  const { diagram = current, differences } = older === undefined ? {} : compareVersions(older, current, group);
  const trail = group === undefined ? [] : findGroup(diagram, group);

  const title = basename(file);
  const heading = [title, ...trail.map(({ label }) => label)].join(' › ');
  const drawn =
    format === '.svg'
      ? pictureOf(heading, trail.at(-1)?.inside ?? diagram, { differences, width })
      : pageHtml({ title, diagram, group: trail.at(-1)?.id, differences });
  if (output === undefined) terminal.write(drawn);
  else writeWholeFile(output, drawn);
  if (differences !== undefined) {
    if (output === undefined) terminal.log(listOf(differences));
    else terminal.write(`${listOf(differences)}\n`);
  }
  return EXIT.ok;
}

function widthOf(text: string): number {
  const width = Number(/^(\d+)(px)?$/.exec(text)?.[1]);
  if (width >= LEAST_WIDTH) return width;
  throw usageError(`--width needs a number of pixels, at least ${LEAST_WIDTH}, not "${text}"`);
}

const listOf = (differences: readonly Difference[]): string =>
  [...differences.map(lineOf), verdictOn(differences)].filter(Boolean).join('\n');
