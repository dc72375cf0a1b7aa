import type { Properties, Property } from '../../src/compiler/index.js';
import type { Instance } from '../../src/csharp/running/instances.js';
import type { Linker } from '../../src/csharp/running/linker.js';
import type { ScriptClass } from '../../src/csharp/symbols/script-class.js';
import type { XmlElement } from '../../src/document/xml.js';
import { defaultOf, type Type } from '../../src/dotnet/index.js';
import type { OperatorContext } from '../../src/runtime/index.js';
import { ShohinError } from '../../src/support/errors.js';
import { argumentOf, lastNameIn, textOf } from './attributes.js';
import { SavedValues, settingsOf, type Setting } from './saved-values.js';

type Values = Readonly<Record<string, unknown>>;

/** These read text as the type itself does. */
const PLAIN_CONVERTERS = /^(NumericRecord|UnidimensionalArray|ExpandableObject|\w*Name|String)Converter$/;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/**
 * The properties of a script's operator. Only its constructor knows their defaults, and that runs with the workflow, so a
 * property that nothing sets is undefined.
 */
export class ScriptProperties {
  readonly definitions: Properties;
  private readonly settings: readonly Setting[];
  /** The element behind each object that was read when the file was loaded. Each run makes its own objects from it. */
  private readonly origins = new WeakMap<object, readonly [Setting, XmlElement]>();

  constructor(private readonly declared: ScriptClass) {
    this.settings = settingsOf(declared.program, declared.type);
    const own = this.settings.filter((setting) => !this.settings.some((other) => this.proxyOf(other) === setting));
    this.definitions = Object.fromEntries(own.map((setting) => [setting.variable.name, this.define(setting)]));
  }

  /** Gives a new object the node's values, now and whenever they change. */
  keepSet(self: Instance, linker: Linker, element: XmlElement, values: Values, context: OperatorContext): void {
    const saved = new SavedValues(this.declared.program, linker);
    const give = (setting: Setting, value: unknown): void => {
      const origin = isObject(value) ? this.origins.get(value) : undefined;
      if (origin !== undefined) saved.apply(origin[0], self, origin[1]);
      else if (value !== undefined && setting.canBeSet) saved.set(setting, self, value);
      else if (value !== undefined) throw new ShohinError('bad-value', `${setting.variable.name} can only be read`);
    };
    const inFile = [...saved.partsOf(this.settings, element)];
    inFile.forEach(([setting, part], index) => saved.apply(setting, self, part, inFile[index - 1]?.[0] === setting));
    for (const setting of this.settings.filter(({ variable }) => variable.name in this.definitions)) {
      const { name } = setting.variable;
      const written = inFile.findLast(([each]) => each === (this.proxyOf(setting) ?? setting));
      const value = values[name];
      const isAsWritten =
        written !== undefined &&
        (isObject(value)
          ? this.origins.get(value)?.[1] === written[1]
          : Object.is(value, this.read(setting, written[1])));
      if (!isAsWritten) give(setting, value);
      context.changes(name).subscribe((changed) => {
        try {
          give(setting, changed);
        } catch (error) {
          context.fail(error);
        }
      });
    }
  }

  /** XmlSerializer cannot save a TimeSpan, so scripts hide one behind a second property that takes its name in files. */
  private proxyOf({ variable, savedAs }: Setting): Setting | undefined {
    return savedAs === undefined ? this.settings.find((other) => other.savedAs === variable.name) : undefined;
  }

  private read(setting: Setting, element: XmlElement): unknown {
    const [proxy, dry] = [this.proxyOf(setting), new SavedValues(this.declared.program)];
    let value = dry.valueFor(proxy ?? setting, element);
    if (proxy !== undefined) value = shownAs(setting.type, () => dry.valueFor(setting, element));
    if (isObject(value)) this.origins.set(value, [proxy ?? setting, element]);
    return value;
  }

  private define(setting: Setting): Property {
    const { variable, type, savedAs } = setting;
    const { attributes } = variable.declared;
    const converter = lastNameIn(argumentOf(attributes, 'TypeConverter'));
    const refuseText = (): never => {
      throw new ShohinError('script-unsupported', `its text is read by ${converter}, which is not supported`, {
        hint: 'set it in the workflow',
      });
    };
    return {
      type,
      default: undefined,
      description: textOf(variable.where, argumentOf(attributes, 'Description')) ?? '',
      path: /(File|Folder)NameEditor/.test(lastNameIn(argumentOf(attributes, 'Editor')) ?? ''),
      aliases: savedAs === undefined || savedAs === variable.name ? [] : [savedAs],
      saved: savedAs !== undefined || this.proxyOf(setting) !== undefined,
      read: (element) => this.read(setting, element),
      parse: converter === undefined || PLAIN_CONVERTERS.test(converter) ? undefined : refuseText,
    };
  }
}

/** Only the proxy's setter knows what its text means. This is for tools to show, and is an object of its own if it is one. */
function shownAs(type: Type, read: () => unknown): unknown {
  const copied = (value: unknown): unknown =>
    isObject(value) ? Object.assign(Object.create(Object.getPrototypeOf(value)), value) : value;
  try {
    return copied(read());
  } catch (error) {
    if (error instanceof ShohinError) return copied(defaultOf(type));
    throw error;
  }
}
