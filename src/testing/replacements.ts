import { isObservable } from 'rxjs';
import { allStandardPackages } from '../../operators/index.js';
import { extensionOperator } from '../api/extension-operator.js';
import { isOperatorDefinition, type OperatorDefinition } from '../compiler/define-operator.js';
import { descendants, type Graph, type Node } from '../compiler/node.js';
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import type { Channels } from './channels.js';
import { refusal } from './refusal.js';
import { matcher, noSuchNode, specificity, type Matcher } from './selector.js';
import { standInOperator, type Replacement } from './stand-in.js';

interface Rule {
  readonly selector: string;
  readonly matches: Matcher;
  readonly operator: OperatorDefinition;
}

/** A test's `replace` option. */
export class Replacements {
  private readonly matched = new Set<Rule>();

  /** The most specific rule is first; of equals, the one written last. */
  private constructor(private readonly rules: readonly Rule[]) {}

  static async of(replace: Readonly<Record<string, Replacement>>, channels: Channels): Promise<Replacements> {
    const rules: Rule[] = [];
    for (const [selector, replacement] of Object.entries(replace)) {
      try {
        rules.unshift({ selector, matches: matcher(selector), operator: await operatorFor(replacement, channels) });
      } catch (error) {
        if (!(error instanceof ShohinError)) throw error;
        throw refusal(error.code, `replace: '${selector}': ${error.message.split('\n')[0]}`, error.hint);
      }
    }
    return new Replacements(rules.sort((a, b) => specificity(b.selector) - specificity(a.selector)));
  }

  readonly choose = (node: Node): OperatorDefinition | 'keep' => {
    const rules = this.rules.filter(({ matches }) => matches(node));
    for (const rule of rules) this.matched.add(rule);
    return rules[0]?.operator ?? 'keep';
  };

  /** For when all of `graph` has been resolved. */
  checkAllMatched(graph: Graph): void {
    const unused = this.rules.findLast((rule) => !this.matched.has(rule));
    const enabled = [...descendants(graph)].filter((node) => !node.disabled);
    if (unused !== undefined) throw noSuchNode('replace', unused.selector, enabled);
  }
}

async function operatorFor(replacement: Replacement, channels: Channels): Promise<OperatorDefinition> {
  if (isOperatorDefinition(replacement)) return extensionOperator(replacement);
  if (typeof replacement !== 'object' || replacement === null || isObservable(replacement)) {
    return standInOperator(replacement, channels);
  }
  return 'operator' in replacement ? standardOperator(replacement.operator) : standInOperator(replacement, channels);
}

async function standardOperator(name: string): Promise<OperatorDefinition> {
  const all = (await allStandardPackages()).flatMap(({ namespace, operators }) =>
    operators.map((operator) => ({ operator, names: [operator.name, `${namespace}.${operator.name}`] })),
  );
  const operator = all.find(({ names }) => names.includes(name))?.operator;
  if (operator === undefined) {
    const hint = hintForName(
      name,
      all.flatMap(({ names }) => names),
    );
    throw new ShohinError('unknown-operator', `there is no standard operator named ${name}`, { hint });
  }
  if (operator.kind === 'nested') throw new ShohinError('bad-option', `${name} needs a workflow inside it`);
  return operator;
}
