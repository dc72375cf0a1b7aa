import type { Run } from '../../../api/run.js';
import { allExposed, isSettable, type Exposed, type Target } from '../../../compiler/externalized.js';
import type { Node } from '../../../compiler/node.js';
import { asGiven } from '../../../compiler/property.js';
import { settingsFor, targetsOfProperty, type Setting } from '../../../compiler/settings.js';
import { nonNullable, TimeSpan, type Type } from '../../../dotnet/index.js';
import { showValue } from '../../../dotnet/show-value.js';
import { ShohinError } from '../../../support/errors.js';
import { givenValues, settableProperties } from '../../diagram/settable.js';
import type { NamedValue } from '../../drawing/diagram.js';
import type { LiveProperty, PropertyChange } from '../../protocol.js';
import { Prospects, type Prospect } from './prospects.js';
import { PropertyReads, type Reading } from './reads.js';

const MOST_CHOICES = 40;

function choicesOf(type: Type): string[] | undefined {
  const { kind, traits } = nonNullable(type);
  const named = traits.enumeration?.flags === false ? traits.enumeration.members.map(([name]) => name) : undefined;
  const choices = kind === 'boolean' ? ['True', 'False'] : named;
  if (choices === undefined || choices.length > MOST_CHOICES) return undefined;
  return type.kind === 'nullable' ? ['', ...choices] : choices;
}

const textOf = ({ property }: Target, value: unknown): string => showValue(property.type, asGiven(property, value));

function checkRange(name: string, { property: { least }, value }: Setting): void {
  if (least === undefined || value === null) return;
  if (Number(value instanceof TimeSpan ? value.ticks : value) >= least) return;
  throw new ShohinError('bad-value', `cannot set ${name}: it must be at least ${least}`);
}

/** The externalized properties of a run and its groups: what they hold, and whether a change would have any effect. */
export class RunProperties {
  readonly reads: PropertyReads;
  private readonly prospects: Prospects;

  /** The run must not have started. */
  constructor(
    private readonly run: Run,
    hasEnded: (node: Node) => boolean,
  ) {
    this.reads = new PropertyReads(run.execution, settableProperties(run.compilation.graph));
    this.prospects = new Prospects(hasEnded);
  }

  /** Those of the workflow, or of one group in it. */
  list(group?: Node): LiveProperty[] {
    const graph = group === undefined ? this.run.compilation.graph : group.graph;
    const exposed = graph === undefined ? [] : allExposed(graph);
    return exposed
      .filter((each) => each.targets.length > 0 && isSettable(each))
      .map((each) => this.describe(each, group));
  }

  /** The values in force that are not the file's. Undefined if none of its properties can change. */
  givenTo(node: Node): NamedValue[] | undefined {
    const readings = this.reads.of(node);
    if (readings === undefined) return undefined;
    const values = Object.fromEntries([...readings].map(([name, { inForce }]) => [name, inForce]));
    return givenValues(node, values, readings.keys());
  }

  /** It refuses a value that would be ignored, or that is out of range. */
  change({ name, value }: PropertyChange, group?: Node): void {
    const { execution, compilation } = this.run;
    if (execution.outcome !== undefined) throw new ShohinError('run-ended', 'the run has ended');
    const graph = group?.graph ?? compilation.graph;
    const own = name.slice(nameIn(group, '').length);
    const whyFixed = this.whyFixed(targetsOfProperty(graph, own));
    if (whyFixed !== undefined) {
      throw new ShohinError('fixed-property', `cannot set ${name}: ${whyFixed}`, {
        hint: 'give it with -p at the start',
      });
    }
    const settings = settingsFor(graph, own, value);
    for (const setting of settings) checkRange(name, setting);
    execution.trampoline.turn(() => {
      for (const setting of settings) execution.nodeRun(setting.node).set(setting.name, setting.value);
    });
  }

  private describe({ name, description, targets }: Exposed, group: Node | undefined): LiveProperty {
    const [first] = targets;
    const whyFixed = this.whyFixed(targets);
    const { held, inForce } = this.readingOf(first);
    return {
      name: nameIn(group, name),
      group: group?.id,
      type: first.property.type.name,
      description: description ?? first.property.description,
      value: textOf(first, whyFixed === undefined ? held : inForce),
      choices: choicesOf(first.property.type),
      isFixed: whyFixed !== undefined,
      whyFixed,
      pending: targets.map((target) => this.pendingAt(target)).find(Boolean),
    };
  }

  private whyFixed(targets: readonly Target[]): string | undefined {
    if (targets.some(({ node, name }) => node.readAtBuild.has(name))) return 'it decides how the workflow is built';
    const reasons = targets.flatMap((target) => {
      const prospect = this.prospectOf(target);
      return 'never' in prospect ? prospect.never : [];
    });
    return reasons.length === targets.length ? reasons[0] : undefined;
  }

  private pendingAt(target: Target): string | undefined {
    const reading = this.readingOf(target);
    if (!reading.isUnseen || textOf(target, reading.held) === textOf(target, reading.lastRead)) return undefined;
    const given = textOf(target, reading.held) || 'An empty value';
    if (this.run.execution.outcome !== undefined) return `${given} was not applied: the run ended first.`;
    const prospect = this.prospectOf(target);
    return 'when' in prospect
      ? `${given} applies when ${prospect.when}.`
      : `${given} is not applied: ${prospect.never}.`;
  }

  private prospectOf(target: Target): Prospect {
    return this.prospects.of(target.node, this.readingOf(target));
  }

  private readingOf({ node, name }: Target): Reading {
    return this.reads.of(node)!.get(name)!;
  }
}

/** As `-p` takes it, unless two groups share a name. */
const nameIn = (group: Node | undefined, own: string): string => [...(group?.path ?? []), own].join('.');
