// Bonsai's own flags, so that a lab's launch script works as it is.

interface Flag {
  readonly takesValue?: boolean;
  /** It is about the editor or its windows. */
  readonly isIgnored?: boolean;
}

// In the order in which Bonsai gives out initials: the first flag to want some keeps them.
const FLAGS: Readonly<Record<string, Flag>> = {
  start: {},
  'start-no-debug': {},
  lib: { takesValue: true },
  'visualizer-layout': { takesValue: true, isIgnored: true },
  'debug-scripts': { isIgnored: true },
  'no-boot': {},
  'no-editor': {},
  'no-env': {},
  'editor-scale': { takesValue: true, isIgnored: true },
  property: { takesValue: true },
};

function flagCalled(written: string): string | undefined {
  return Object.keys(FLAGS).find((name) => {
    const words = name.split('-');
    return [`--${name}`, `--${words.join('')}`, `-${words.map(([initial]) => initial).join('')}`].includes(written);
  });
}

/** Bonsai takes a flag without its inner hyphens, or by its initials, and a value after a colon. This spells them out. */
export function withoutBonsaiSpellings(args: readonly string[]): string[] {
  const spelled: string[] = [];
  for (let at = 0; at < args.length; at++) {
    if (args[at] === '--') return [...spelled, ...args.slice(at)];
    const [, written, joined] = /^([^:=]*)(?:[:=](.*))?$/s.exec(args[at])!;
    const name = flagCalled(written);
    if (name === undefined) {
      spelled.push(args[at]);
    } else if (!FLAGS[name].isIgnored) {
      spelled.push(joined === undefined ? `--${name}` : `--${name}=${joined}`);
    } else if (FLAGS[name].takesValue && joined === undefined && !args[at + 1]?.startsWith('--')) {
      at += 1;
    }
  }
  return spelled;
}
