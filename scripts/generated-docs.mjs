// The manual's pages that are made from the source.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

async function errorsPage() {
  const { CODES_BY_TOPIC } = await createJiti(import.meta.url, { fsCache: false }).import(
    inProject('src/support/codes/index.ts'),
  );
  const tables = Object.entries(CODES_BY_TOPIC).map(([topic, codes]) => {
    const rows = Object.entries(codes).map(([code, meaning]) => `| \`${code}\` | ${meaning.replaceAll('|', '\\|')} |`);
    return [`## ${topic}`, '', '| Code | Meaning |', '| --- | --- |', ...rows, ''].join('\n');
  });
  const opening = `# Error codes

Every \`ShohinError\`, and every problem in \`shohin check --json\`, has one of these as its \`code\`. A code keeps its meaning
in later releases; a message may be reworded. Your own operators may throw codes of their own.
`;
  return [opening, ...tables].join('\n');
}

/** The text of each, by its path. */
export async function generatedDocs() {
  const operators = execFileSync(process.execPath, [inProject('dist/shohin.js'), 'operators', '--markdown'], {
    encoding: 'utf8',
  });
  return { [inProject('docs/operators.md')]: operators, [inProject('docs/errors.md')]: await errorsPage() };
}
