import { refuse } from '../fault.js';

const IGNORED = /^(region|endregion|pragma|warning|line|nullable)$/;

/** Whether an `#if` holds. No symbol is defined but those that the file defines. */
function holds(condition: string, symbols: ReadonlySet<string>, line: number): boolean {
  const tokens = condition.match(/\w+|&&|\|\||[=!]=|\S/g) ?? [];
  const take = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  const atom = (): boolean => {
    if (take('!')) return !atom();
    if (take('(')) return [either(), take(')')][0];
    const word = tokens.shift() ?? '';
    return /^\w+$/.test(word) ? word === 'true' || symbols.has(word) : refuse({ line }, 'the #if cannot be read');
  };
  const same = (): boolean => {
    const left = atom();
    return take('==') ? left === atom() : take('!=') ? left !== atom() : left;
  };
  const both = (): boolean => [same(), take('&&') ? both() : true].every(Boolean);
  const either = (): boolean => [both(), take('||') && either()].some(Boolean);
  return either();
}

/** Follows the lines that start with `#`, and knows whether the text between them counts. */
export class Directives {
  private readonly symbols = new Set<string>();
  private readonly open: { active: boolean; taken: boolean }[] = [];

  get isActive(): boolean {
    return this.open.every(({ active }) => active);
  }

  read(text: string, line: number): void {
    const [, name, rest] = /^\s*#\s*(\w*)(.*?)(?:\/\/.*)?$/s.exec(text)!;
    if (name === 'if') this.open.push({ active: false, taken: false });
    if (name === 'if' || name === 'elif' || name === 'else' || name === 'endif') {
      const branch = this.open.at(-1) ?? refuse({ line }, `#${name} has no #if`);
      if (name === 'endif') return void this.open.pop();
      branch.active = !branch.taken && (name === 'else' || holds(rest, this.symbols, line));
      branch.taken ||= branch.active;
    } else if (!this.isActive || IGNORED.test(name)) return;
    else if (name === 'define') this.symbols.add(rest.trim());
    else if (name === 'undef') this.symbols.delete(rest.trim());
    else refuse({ line }, `#${name}${rest}`);
  }
}
