// Reads a script's objects from a workflow, as .NET's XmlSerializer does.
import { readValue } from '../../src/compiler/index.js';
import { orFault, ScriptFault } from '../../src/csharp/fault.js';
import type { Instance } from '../../src/csharp/running/instances.js';
import type { Linker } from '../../src/csharp/running/linker.js';
import { assign, construct } from '../../src/csharp/running/plain-data.js';
import { isPublic } from '../../src/csharp/symbols/engine-view.js';
import { constructorsFor, levelsOf } from '../../src/csharp/symbols/lookup.js';
import { callableOf, type ScriptVariable } from '../../src/csharp/symbols/members.js';
import type { Program } from '../../src/csharp/symbols/program.js';
import { resolveType } from '../../src/csharp/symbols/type-names.js';
import { instanceAttribute, type XmlElement } from '../../src/document/xml.js';
import { INDEXER, isParameter } from '../../src/dotnet/framework/index.js';
import { isAssignable, nonNullable, Types, type Type } from '../../src/dotnet/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { argumentOf, textOf } from './attributes.js';

/** A public field or property. */
export interface Setting {
  readonly variable: ScriptVariable;
  readonly owner: Type;
  readonly type: Type;
  /** The name of its element or attribute. Undefined if files never hold it. */
  readonly savedAs: string | undefined;
  readonly canBeSet: boolean;
}

function settingOf(variable: ScriptVariable, owner: Type): Setting[] {
  const { name, isField, accessors, declared, where } = variable;
  const { attributes, modifiers } = declared;
  if (!isPublic(variable) || variable.isStatic || name === INDEXER || modifiers.has('event')) return [];
  const type = variable.owner.within(owner, resolveType({ ...where, isLenient: true }, variable.typeSyntax));
  const canBeSet = isField ? !modifiers.has('readonly') : accessors.set !== undefined && isPublic(accessors.set);
  const renamed = [
    ['XmlElement', 'ElementName'],
    ['XmlArray', 'ElementName'],
    ['XmlAttribute', 'AttributeName'],
  ].map(([attribute, property]) => textOf(where, argumentOf(attributes, attribute, property)));
  const savedAs = attributes.some((each) => each.name === 'XmlIgnore') ? undefined : (renamed.find(Boolean) ?? name);
  const isSaved = canBeSet || type.kind === 'list' || type.kind === 'dynamic';
  return [{ variable, owner, type, savedAs: isSaved ? savedAs : undefined, canBeSet }];
}

export function settingsOf(program: Program, type: Type): Setting[] {
  const all = levelsOf(program, type).flatMap((level) =>
    level.declared.members().variables.flatMap((variable) => settingOf(variable, level.type)),
  );
  return all.filter(({ variable }, index) => all.findIndex((other) => other.variable.name === variable.name) === index);
}

const isScripted = (program: Program, type: Type): boolean => {
  const declared = program.classOf(type);
  return declared !== undefined && declared.kind !== 'enum' && !declared.extended && !isParameter(type);
};

const has = ({ variable }: Setting, attribute: string): boolean =>
  variable.declared.attributes.some(({ name }) => name === attribute);

/** With no linker nothing runs, and an object is only the plain data that the file gives. */
export class SavedValues {
  constructor(
    private readonly program: Program,
    private readonly linker?: Linker,
  ) {}

  /** What the element of a setting holds. With `[XmlElement]`, each element of a list is one item. */
  valueFor(setting: Setting, element: XmlElement): unknown {
    return isItemwise(setting) ? [this.read(setting.type.args[0], element)] : this.read(setting.type, element);
  }

  /** A list that the object has already is added to. Anything else is replaced. */
  apply(setting: Setting, self: Instance, element: XmlElement, isRepeated = false): void {
    const { variable, owner, type, canBeSet } = setting;
    const value = this.valueFor(setting, element);
    const { get } = variable.accessors;
    const mayExist = type.kind === 'list' || (isRepeated && isItemwise(setting));
    const old = !mayExist ? null : get ? this.linker!.routine(callableOf(get, owner))(self) : self[variable.key!];
    if (Array.isArray(old)) old.push(...((value as unknown[] | null) ?? []));
    else if (canBeSet) this.set(setting, self, value);
  }

  set({ variable, owner }: Setting, self: Instance, value: unknown): void {
    assign(this.linker!, owner, variable, self, value);
  }

  /** Each part of `element` that is a setting, in the file's order. */
  *partsOf(settings: readonly Setting[], element: XmlElement): Generator<[Setting, XmlElement]> {
    for (const setting of settings.filter((each) => has(each, 'XmlAttribute'))) {
      const text = element.attributes.get(setting.savedAs!);
      if (text !== undefined) yield [setting, { ...element, text, children: [] }];
    }
    for (const child of element.children) {
      const setting = settings.find(({ savedAs }) => savedAs === child.name);
      if (setting !== undefined) yield [setting, child];
    }
  }

  private read(declared: Type, element: XmlElement): unknown {
    const type = nonNullable(declared);
    if (/^(true|1)$/.test(instanceAttribute(element, 'nil') ?? '')) return readValue(declared, element);
    if (type.kind === 'array' && type.args[0] === Types.Byte && element.children.length === 0)
      return [...Buffer.from(element.text, 'base64')];
    if ((type.kind === 'array' || type.kind === 'list') && element.text === '')
      return element.children.map((child) => this.read(type.args[0], child));
    if (isScripted(this.program, type)) return this.readObject(this.statedType(type, element), element);
    return this.newForEmpty(type, element) ?? readValue(declared, element);
  }

  /** `<Random />` is a new Random, and not null. */
  private newForEmpty(type: Type, { text, children }: XmlElement): unknown {
    if (this.linker === undefined || type.kind !== 'class' || text !== '' || children.length > 0) return undefined;
    const all = orFault(() => constructorsFor(this.program, type));
    const bare = all instanceof ScriptFault ? undefined : all.find(({ parameters }) => parameters.length === 0);
    return bare && this.linker.routine(bare)();
  }

  private statedType(declared: Type, element: XmlElement): Type {
    const name = instanceAttribute(element, 'type')?.replace(/^.*:/, '');
    if (name === undefined) return declared;
    const found = this.program.classes.find((each) => each.name === name && isAssignable(each.type, declared));
    if (found === undefined)
      throw new ShohinError('bad-value', `no script has a class ${name} that is a ${declared.name}`);
    return found.type;
  }

  private readObject(type: Type, element: XmlElement): unknown {
    const settings = orFault(() => settingsOf(this.program, type));
    const parts = [...this.partsOf(settings instanceof ScriptFault ? [] : settings, element)];
    if (this.linker === undefined)
      return Object.fromEntries(parts.map(([setting, part]) => [setting.variable.name, this.valueFor(setting, part)]));
    const self = construct(this.linker, type);
    parts.forEach(([setting, part], index) => this.apply(setting, self, part, parts[index - 1]?.[0] === setting));
    return self;
  }
}

export const isItemwise = (setting: Setting): boolean =>
  has(setting, 'XmlElement') && (setting.type.kind === 'list' || setting.type.kind === 'array');
