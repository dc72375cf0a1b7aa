import { cannotRun, present } from '../../../src/dotnet/framework/exceptions.js';
import { declareClass, forEach, type FrameworkClass, type Members } from '../../../src/dotnet/framework/index.js';
import { ilistOf } from '../../../src/dotnet/index.js';
import { translateRegex } from '../../../src/expression/dotnet-regex.js';
import { ShohinError } from '../../../src/support/errors.js';

interface Group {
  readonly Success: boolean;
  readonly Value: string;
  readonly Index: number;
}

interface Match extends Group {
  readonly numbered: readonly Group[];
  readonly named: ReadonlyMap<string, Group>;
}

const FAILED: Match = { Success: false, Value: '', Index: 0, numbered: [], named: new Map() };

class Pattern {
  private readonly regex: RegExp;
  private readonly groups: readonly number[];

  constructor(pattern: string | null) {
    // The translation lets a dot match a line's end, which by default it does not.
    const dotted = present(pattern, 'pattern').replace(/\\[^]|\[\^?\]?(?:\\[^]|[^\]\\])*\]|\./g, (piece) =>
      piece === '.' ? '[^\\n]' : piece,
    );
    try {
      const { regex, groups } = translateRegex(dotted);
      [this.regex, this.groups] = [new RegExp(regex, `${regex.flags}gd`), groups];
    } catch (error) {
      throw error instanceof ShohinError ? new ShohinError('script-unsupported', error.message) : error;
    }
  }

  *matches(text: string | null): Generator<Match, undefined> {
    for (const { indices } of present(text, 'input').matchAll(this.regex)) {
      const group = (span?: [number, number]): Group =>
        span ? { Success: true, Value: text!.slice(...span), Index: span[0] } : FAILED;
      const numbered = [0, ...this.groups].map((place) => group(indices![place]));
      yield {
        ...numbered[0],
        numbered,
        named: new Map(Object.entries(indices!.groups ?? {}).map(([name, span]) => [name, group(span)])),
      };
    }
  }

  /** The text between the matches, with what `between` gives for each. */
  split(text: string, between: (match: Match) => string[]): string[] {
    let at = 0;
    const parts = [...this.matches(text)].flatMap((match) => {
      const before = text.slice(at, match.Index);
      at = match.Index + match.Value.length;
      return [before, ...between(match)];
    });
    return [...parts, text.slice(at)];
  }
}

function substituted(replacement: string, { numbered, named }: Match): string {
  return replacement.replace(
    /\$(?:(\d+)|\{(\w+)\}|([$&`'+_]))/g,
    (whole, digits?: string, name?: string, mark?: string) => {
      if (mark !== undefined)
        return mark === '$' ? '$' : mark === '&' ? numbered[0].Value : cannotRun(`the substitution ${whole}`);
      return (named.get(name!) ?? numbered[Number(digits ?? name)])?.Value ?? whole;
    },
  );
}

const USES: readonly (readonly [
  head: string,
  more: string,
  use: (pattern: Pattern, text: string, more: never) => unknown,
])[] = [
  ['bool IsMatch', '', (pattern, text) => !pattern.matches(text).next().done],
  ['Match Match', '', (pattern, text) => pattern.matches(text).next().value ?? FAILED],
  ['MatchCollection Matches', '', (pattern, text) => [...pattern.matches(text)]],
  [
    'string[] Split',
    '',
    (pattern, text) =>
      pattern.split(text, ({ numbered }) =>
        numbered
          .slice(1)
          .filter(({ Success }) => Success)
          .map(({ Value }) => Value),
      ),
  ],
  [
    'string Replace',
    ', string replacement',
    (pattern, text, replacement: string) => pattern.split(text, (match) => [substituted(replacement, match)]).join(''),
  ],
];

const regexMembers = (): Members => ({
  'new(string pattern)': (pattern: string) => new Pattern(pattern),
  ...forEach(USES, ([head, more, use]) => ({
    [`${head}(string input${more})`]: use,
    [`static ${head}(string input, string pattern${more})`]: (text: string, pattern: string, rest: never) =>
      use(new Pattern(pattern), text, rest),
  })),
});

const NAMESPACE = 'System.Text.RegularExpressions';

const GroupClass = declareClass(`${NAMESPACE}.Group`, {
  parts: () => ({ toText: (group) => (group as Group).Value }),
  members: () => ({
    'bool Success': (group: Group) => group.Success,
    'string Value': (group: Group) => group.Value,
    'int Index': (group: Group) => group.Index,
    'int Length': (group: Group) => group.Value.length,
  }),
});

const MatchClass = declareClass(`${NAMESPACE}.Match`, {
  parts: () => ({ base: GroupClass.of() }),
  members: () => ({ 'GroupCollection Groups': (match) => match }),
});

export const regexClasses: readonly FrameworkClass[] = [
  ...[GroupClass, MatchClass],
  declareClass(`${NAMESPACE}.Regex`, { members: regexMembers }),
  declareClass(`${NAMESPACE}.MatchCollection`, { parts: () => ({ base: ilistOf(MatchClass.of()) }) }),
  declareClass(`${NAMESPACE}.GroupCollection`, {
    members: () => ({
      'int Count': ({ numbered }: Match) => numbered.length || 1,
      'Group this(int groupnum)': ({ numbered }: Match, index: number) => numbered[index] ?? FAILED,
      'Group this(string groupname)': ({ named, numbered }: Match, name: string) =>
        named.get(name) ?? numbered[Number(name)] ?? FAILED,
    }),
  }),
];
