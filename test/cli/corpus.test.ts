import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { allStandardPackages } from '../../operators/index.js';
import { Catalog } from '../../src/compiler/catalog.js';
import { runCommand } from '../support/command.js';
import { needsShared } from '../support/requirements.js';

const DOCS = 'bonsai-rx+docs/workflows';
const COMMUTATION = 'SainsburyWellcomeCentre+aeon_acquisition/src/Aeon.Tether.Commutation';

/** Every error that `check` finds in the labs' files, with why Bonsai would refuse the file as it stands too. */
const REAL_ERRORS = [
  {
    why: "Bonsai's own tests include a file that is not there, on purpose",
    code: 'unreadable-file',
    files: ['bonsai-rx+bonsai/Bonsai.Core.Tests/IncludeWorkflowMissing'],
  },
  {
    why: "Bonsai's own tests include each other, on purpose",
    code: 'include-cycle',
    files: ['bonsai-rx+bonsai/Bonsai.Core.Tests/IncludeWorkflowSelfInner'],
  },
  {
    why: "Bonsai's own test names a subject that is not there, on purpose",
    code: 'unknown-subject',
    files: ['bonsai-rx+bonsai/Bonsai.Editor.Tests/MissingSubject'],
  },
  {
    why: 'the tutorial has the reader write Extensions/RandomOrientationGrating.bonsai',
    code: 'unreadable-file',
    files: [
      'orientation-discrimination',
      'orientation-discrimination-feedback',
      'render-2gratings',
      'render-referencegrating',
      'render-testgrating',
    ].map((name) => `${DOCS}/bonvision-${name}`),
  },
  {
    why: 'it is a picture of the kinds of subject, with none connected',
    code: 'input-count',
    files: [`${DOCS}/language-subject-types`],
  },
  {
    why: 'each is a fragment for a page of documentation, whose subjects the rest of that page declares',
    code: 'unknown-subject',
    files: [
      ...['input', 'outcomes', 'outcomes-reward', 'timeout'].map(
        (name) => `${DOCS}/statemachine-stimulus-response-${name}`,
      ),
      'bonsai-rx+machinelearning/docs/workflows/PointProcessDecoder',
    ],
  },
  {
    why: 'they need subjects from an includer, and without their project file nothing shows that they are parts of a package',
    code: 'unknown-subject',
    files: [`${COMMUTATION}/CommutatorController`, `${COMMUTATION}/ManualCommutatorController`],
  },
  {
    why: "adding two cats takes the example's hand-written C#, or a module in its place",
    code: 'type-mismatch',
    files: ['bonsai-rx+sgen/docs/workflows/sum-cats'],
  },
];

it("finds only real errors in the labs' workflows", async (context) => {
  const { code, stdout } = await runCommand('shohin', ['check', '.', '--json'], {
    cwd: needsShared(context, 'corpus'),
  });
  const reports: { file: string; errors: { code: string }[] }[] = JSON.parse(stdout);
  const found = new Set(
    reports.flatMap(({ file, errors }) => errors.map((error) => `${file.replaceAll('\\', '/')}: ${error.code}`)),
  );
  const expected = REAL_ERRORS.flatMap(({ code, files }) => files.map((file) => `${file}.bonsai: ${code}`));
  expect([...found].sort()).toEqual(expected.sort());
  expect([code, reports.length]).toEqual([2, 425]);
});

it("has every one of Bonsai's standard operators, by its name in files, with each of its properties", async (context) => {
  const catalog = new Catalog();
  for (const operatorPackage of await allStandardPackages()) catalog.add(operatorPackage);
  const rows = readFileSync(needsShared(context, 'spec', 'operators.tsv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1);
  const lacking = rows.flatMap((row) => {
    const [, className, name, , , , , listed = ''] = row.split('\t');
    // These two only wrap another operator, and the reader takes them off.
    if (name === 'Disable' || name === 'Source') return [];
    const operator = catalog.findOperator({ namespace: className.slice(0, className.lastIndexOf('.')), name });
    if (operator === undefined) return [className];
    if (typeof operator.properties === 'function') return [];
    const ours = Object.entries(operator.properties ?? {}).flatMap(([own, { aliases = [] }]) => [own, ...aliases]);
    const wanted = listed.split('; ').filter((each) => each !== '' && !each.endsWith(':TypeMapping'));
    return wanted
      .map((each) => each.split(':')[0])
      .filter((each) => !ours.includes(each))
      .map((each) => `${className}.${each}`);
  });
  expect(rows.length).toBeGreaterThan(200);
  expect(lacking).toEqual([]);
});
