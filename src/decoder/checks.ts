import { inspect } from 'node:util';
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';

/** What an option's value has to be. */
export interface Rule {
  readonly expected: string;
  readonly allows: (value: unknown) => boolean;
}

export function number(expected: string, allows: (value: number) => boolean): Rule {
  return { expected, allows: (value) => typeof value === 'number' && allows(value) };
}

export function wholeNumberUpTo(most: number): Rule {
  return number(`a whole number from 1 to ${most}`, (value) => Number.isInteger(value) && value >= 1 && value <= most);
}

export function oneOf(names: readonly string[]): Rule {
  return { expected: `one of ${names.join(', ')}`, allows: (value) => names.includes(value as string) };
}

export function listOf({ expected, allows }: Rule): Rule {
  return {
    expected: `a list in which each is ${expected}`,
    allows: (value) => (Array.isArray(value) || ArrayBuffer.isView(value)) && [...(value as unknown[])].every(allows),
  };
}

export const BOOLEAN: Rule = { expected: 'true or false', allows: (value) => typeof value === 'boolean' };
export const TEXT: Rule = { expected: 'text', allows: (value) => typeof value === 'string' };

/** Refuses an option with no rule, or one that breaks its rule. Null and undefined mean the default. */
export function checkOptions(options: object, rules: Readonly<Record<string, Rule>>): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const hint = hintForName(name, Object.keys(rules));
      throw new ShohinError('bad-option', `there is no option ${name}`, { hint });
    }
    if (value === undefined || value === null || rules[name].allows(value)) continue;
    const shown = inspect(value, { maxArrayLength: 8, maxStringLength: 40, breakLength: Infinity });
    throw new ShohinError('bad-option', `${name} must be ${rules[name].expected}, but it is ${shown}`);
  }
}
