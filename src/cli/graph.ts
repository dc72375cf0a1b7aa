import { basename, extname } from 'node:path';
import { writeWholeFile } from '../support/whole-file.js';
import { compare, listDifferences } from '../viewer/diagram/compare.js';
import { findGroup } from '../viewer/diagram/find-group.js';
import { readDiagram } from '../viewer/diagram/read-diagram.js';
import { pageHtml } from '../viewer/page-html.js';
import { pictureOf } from '../viewer/picture.js';
import { EXIT, parseOptions, usageError } from './command.js';
import { SOURCE_OPTIONS, SOURCE_OPTIONS_HELP, sourceSettingsOf } from './source-options.js';
import type { Terminal } from './terminal.js';

const USAGE = `\
usage: shohin graph FILE [-o out.svg|out.html] [--group PATH] [--against OLD.bonsai]

Draws a workflow without running any of it. With no -o, the SVG goes to standard output.

  -o, --output FILE           a picture (.svg), or one page in which groups open (.html)
  --group PATH                draw the inside of a group, such as Trial/Reward
  --against OLD.bonsai        mark what was added, removed and changed since then, and list it
  --extensions                run the modules in Extensions/ and operator packages, to know their operators
${SOURCE_OPTIONS_HELP}
`;

const OPTIONS = {
  output: { type: 'string', short: 'o' },
  group: { type: 'string' },
  against: { type: 'string' },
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

  const settings = { ...sourceSettingsOf(values), extensions: values.extensions === true, onLog: terminal.log };
  const { diagram: current, description } = await readDiagram(file, settings);
  const older = against === undefined ? undefined : await readDiagram(against, settings);
  const diagram = older === undefined ? current : compare(older.diagram, current);
  const trail = group === undefined ? [] : findGroup(diagram, group);
  const shown = trail.at(-1)?.inside ?? diagram;
  const differences = listDifferences(shown);
  if (older !== undefined && group === undefined && older.description !== description) {
    differences.unshift({ change: 'changed', text: "the workflow's description" });
  }
  const lines = differences.map(({ change, text }) => `${change.padEnd(7)} ${text}`);

  const title = basename(file);
  const drawn =
    format === '.svg'
      ? pictureOf([title, ...trail.map(({ label }) => label)].join(' › '), shown, differences)
      : pageHtml({ title, description, diagram, group: trail.at(-1)?.id, differences: older && lines });
  if (output === undefined) terminal.write(drawn);
  else writeWholeFile(output, drawn);
  if (older !== undefined) {
    const list = lines.join('\n') || 'no differences';
    if (output === undefined) terminal.log(list);
    else terminal.write(`${list}\n`);
  }
  return EXIT.ok;
}
