import type { Prepared } from '../api/prepare.js';
import type { Compilation } from '../compiler/compile.js';
import { linesByPackage } from './by-package.js';
import { cutLoose } from './cut-loose.js';
import { Replacements } from './replacements.js';
import { listStubbed, Stubs, type StubbedNode } from './stubs/stubs.js';

const HEADINGS: Readonly<Record<StubbedNode['as'], string>> = {
  simulated: 'Simulated',
  sink: 'Only passing their input on',
  subject: 'Plain subjects in place of',
  silent: 'Silent',
};

/** Builds a workflow so that it opens no port and starts no program, and says what that took. */
export function buildDryRun(
  prepared: Prepared,
  settings: { readonly properties: Readonly<Record<string, unknown>>; readonly pathsFrom: string | undefined },
): { compilation: Compilation; notice: string } {
  const { compilation, stubs } = cutLoose(prepared, {
    ...settings,
    isFragment: false,
    replacements: Replacements.none(),
    stubs: new Stubs(prepared.sources),
    feedsInputs: false,
  });
  return { compilation, notice: describeStubs(listStubbed(stubs)) };
}

function describeStubs(stubbed: readonly StubbedNode[]): string {
  if (stubbed.length === 0) return 'Dry run: no node needs a stand-in to start.';
  const sections = Object.entries(HEADINGS).flatMap(([as, heading]) => {
    const lines = linesByPackage(stubbed.filter((each) => each.as === as));
    return lines.length === 0 ? [] : [`${heading}:`, ...lines];
  });
  const count = stubbed.length === 1 ? '1 node has a stand-in' : `${stubbed.length} nodes have stand-ins`;
  return [`Dry run: ${count}. Files are written as usual.`, ...sections].join('\n');
}
