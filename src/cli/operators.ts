import { describeOperators, type OperatorReference } from '../api/operator-reference.js';
import { hintForName } from '../support/nearest.js';
import { EXIT, parseOptions, usageError } from './command.js';
import { operatorDetails, operatorList, operatorMarkdown } from './operator-pages.js';
import type { Terminal } from './terminal.js';

const USAGE = `\
usage: shohin operators [NAME] [--json | --markdown]

Lists the operators that come with shohin, or describes those of one name or namespace.
`;

const OPTIONS = {
  json: { type: 'boolean' },
  markdown: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

function matching(all: readonly OperatorReference[], wanted: string): OperatorReference[] {
  const namesOf = ({ name, namespace, aliases }: OperatorReference): string[] => [
    name,
    `${namespace}.${name}`,
    namespace,
    ...aliases,
  ];
  const bare = wanted.replace(/^\w+:|Builder$/g, '').toLowerCase();
  const found = all.filter((operator) => namesOf(operator).some((name) => name.toLowerCase() === bare));
  if (found.length > 0) return found;
  throw usageError(
    `there is no operator ${wanted}`,
    hintForName(
      wanted,
      all.map(({ name }) => name),
    ),
  );
}

export async function main(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parseOptions(args, OPTIONS);
  if (values.help) return (terminal.write(USAGE), EXIT.ok);
  const all = await describeOperators();
  const chosen = positionals.length === 0 ? all : positionals.flatMap((name) => matching(all, name));
  const forPeople = positionals.length === 0 ? operatorList(chosen) : chosen.map(operatorDetails).join('\n\n');
  terminal.write(
    `${values.json ? JSON.stringify(chosen, null, 2) : values.markdown ? operatorMarkdown(chosen) : forPeople}\n`,
  );
  return EXIT.ok;
}
