import { expect, it } from 'vitest';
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
