import type { Missing } from '../compiler/report.js';
import { placePrefix, ShohinError, type ErrorCode } from '../support/errors.js';
import { formatProblem, printable, type Problem } from '../support/problem.js';

/** A workflow cannot be built, or failed while running. Its own fields are those of the first problem. */
export class WorkflowError extends ShohinError {
  override name = 'WorkflowError';
  /** The nodes that lead to the first problem, outermost first. */
  readonly path: readonly string[];

  constructor(
    readonly problems: readonly Problem[],
    /** What it needs and nothing provides. */
    readonly missing: readonly Missing[] = [],
    cause?: unknown,
  ) {
    const first = problems[0] ?? { code: 'missing-operators', ...missing[0].uses[0] };
    const parts = [
      ...problems.map((problem) => formatProblem(problem)),
      ...(missing.length > 0 ? [formatMissing(missing)] : []),
    ];
    super(first.code as ErrorCode, parts.join('\n'), { ...first, cause });
    this.path = first.path;
  }
}

/** What is missing, by package, with where each is first used. */
export function formatMissing(
  missing: readonly Missing[],
  heading = 'the workflow needs what shohin does not have:',
): string {
  const lines = [heading];
  for (const [index, { kind, package: assembly, name, reason, uses }] of missing.entries()) {
    if (assembly !== missing[index - 1]?.package) lines.push(`  ${assembly || '(no package)'}`);
    const more = uses.length > 1 ? ` (and ${uses.length - 1} more)` : '';
    lines.push(`    ${placePrefix(uses[0])}${kind === 'operator' ? '' : `${kind} `}${name}${more}`);
    // A reason that several share is given once, after the last of them.
    if (reason !== undefined && reason !== missing[index + 1]?.reason) lines.push(`      ${printable(reason)}`);
  }
  return lines.join('\n');
}
