import { isObservable } from 'rxjs';
import { allStandardPackages } from '../../operators/index.js';
import { extensionOperator } from '../api/extension-operator.js';
import type { Prepared } from '../api/prepare.js';
import { compile } from '../compiler/compile.js';
import { isOperatorDefinition, type OperatorDefinition } from '../compiler/define-operator.js';
import { descendants, type Graph, type Node } from '../compiler/node.js';
import { ShohinError } from '../support/errors.js';
import { hintForName } from '../support/nearest.js';
import { problemAt, type Place, type Problem } from '../support/problem.js';
import type { Channels } from './channels.js';
import { refusal } from './refusal.js';
import { isWildcard, matcher, noSuchNode, specificity, type Matcher } from './selector.js';
import { standInOperator, type Replacement } from './stand-in.js';

interface Rule {
  readonly selector: string;
  readonly matches: Matcher;
  readonly operator: OperatorDefinition;
}

/** A test's `replace` option. */
export class Replacements {
  private readonly matched = new Set<Rule>();
  /** The operators that work here, and that a wildcard has taken all the same. */
  private readonly swept = new Map<Rule, Map<string, Place>>();
  private readonly reaches = new Map<Rule, ReadonlySet<Node>>();
  private unreplaced: readonly Node[] | undefined;

  /** The most specific rule is first; of equals, the one written last. */
  private constructor(
    private readonly rules: readonly Rule[],
    private readonly readWhole: () => Graph,
  ) {}

  static none(): Replacements {
    return new Replacements([], () => ({ nodes: [] }));
  }

  static async of(
    replace: Readonly<Record<string, Replacement>>,
    channels: Channels,
    { document, sources }: Prepared,
  ): Promise<Replacements> {
    const rules: Rule[] = [];
    for (const [selector, replacement] of Object.entries(replace)) {
      try {
        rules.unshift({ selector, matches: matcher(selector), operator: await operatorFor(replacement, channels) });
      } catch (error) {
        if (!(error instanceof ShohinError)) throw error;
        throw refusal(error.code, `replace: '${selector}': ${error.message.split('\n')[0]}`, error.hint);
      }
    }
    rules.sort((a, b) => specificity(b.selector) - specificity(a.selector));
    return new Replacements(rules, () => compile(document, sources).graph);
  }

  get warnings(): Problem[] {
    return Array.from(this.swept, ([{ selector }, taken]) => {
      const message = `replace: '${selector}' also takes operators that work here: ${[...taken.keys()].sort().join(', ')}`;
      const hint = 'give stubMissing: true, which leaves those alone, or name the nodes that you mean';
      return problemAt([...taken.values()][0], new ShohinError('wide-replacement', message, { hint }));
    });
  }

  choose(node: Node): OperatorDefinition | undefined {
    const rules = this.rules.filter(({ matches }) => matches(node));
    for (const rule of rules) this.matched.add(rule);
    const chosen = rules.find((rule) => !rules.some((other) => this.isNarrower(other, rule)));
    if (chosen !== undefined && isWildcard(chosen.selector) && worksHere(node.definition)) {
      const taken = this.swept.get(chosen) ?? new Map<string, Place>();
      this.swept.set(chosen, taken.set(node.typeName, taken.get(node.typeName) ?? node.place));
    }
    return chosen?.operator;
  }

  /** For when all of `graph` has been resolved. */
  checkAllMatched(graph: Graph): void {
    const unused = this.rules.findLast((rule) => !this.matched.has(rule));
    const enabled = [...descendants(graph)].filter((node) => !node.disabled);
    if (unused !== undefined) throw noSuchNode('replace', unused.selector, enabled);
  }

  /** Whether `rule` chooses only some of the nodes that `other` does. A wildcard never beats a name. */
  private isNarrower(rule: Rule, other: Rule): boolean {
    if (rule === other || (isWildcard(rule.selector) && !isWildcard(other.selector))) return false;
    const [some, all] = [this.reachOf(rule), this.reachOf(other)];
    return some.size < all.size && [...some].every((node) => all.has(node));
  }

  private reachOf(rule: Rule): ReadonlySet<Node> {
    this.unreplaced ??= [...descendants(this.readWhole())].filter((node) => !node.disabled);
    if (!this.reaches.has(rule)) this.reaches.set(rule, new Set(this.unreplaced.filter(rule.matches)));
    return this.reaches.get(rule)!;
  }
}

const worksHere = (definition: OperatorDefinition | undefined): boolean =>
  definition !== undefined &&
  definition.lacking === undefined &&
  (definition.effects ?? []).every((each) => each === 'file');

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
