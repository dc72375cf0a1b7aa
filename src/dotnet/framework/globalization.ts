// A run has one culture, the invariant one. So a format provider is taken wherever .NET takes one, and changes nothing.
import { defineEnum, parserOf, Types, type Type } from '../index.js';
import { parseBits } from '../text/parse-number.js';
import type { AnyRoutine, Callable } from './callable.js';
import { declareClass, type FrameworkClass } from './declare.js';
import { cannotRun, present } from './exceptions.js';

const IFormatProvider = declareClass('System.IFormatProvider', { parts: () => ({ role: 'interface' }) });
const INVARIANT = Object.freeze({});

const culture = (name: string, statics: readonly string[]): FrameworkClass =>
  declareClass(`System.Globalization.${name}`, {
    parts: () => ({ interfaces: [IFormatProvider.of()] }),
    members: () => Object.fromEntries(statics.map((each) => [`static ${name} ${each}`, () => INVARIANT])),
  });

const STYLES = {
  Integer: 7,
  Number: 111,
  Float: 167,
  AllowThousands: 64,
  Any: 511,
  AllowHexSpecifier: 512,
  HexNumber: 515,
};
export const NumberStyles = defineEnum({
  name: 'NumberStyles',
  namespace: 'System.Globalization',
  members: STYLES,
  flags: true,
});

/** Text that all the styles read alike, or that none reads. */
const PLAIN = { integer: /^\s*[-+]?\d+\s*$|^[^\d]*$|^[a-z]/i, real: /^\s*[-+]?\d*\.?\d+\s*$|^[^\d]*$|^[a-z]/i };

export function parseStyled(type: Type, given: string | null, style?: number): unknown {
  const text = present(given, 's');
  if (style !== undefined && style & STYLES.AllowHexSpecifier) return parseBits(type, text.trim(), 16);
  const isInteger = type.kind === 'integer';
  const isUsual =
    style === undefined ||
    (isInteger
      ? style === STYLES.Integer
      : style !== STYLES.Integer && style !== STYLES.Number && !/[,()¤]|[-+]\s*$/.test(text));
  if (!isUsual && !(isInteger || style === STYLES.Integer ? PLAIN.integer : PLAIN.real).test(text))
    cannotRun(`reading ${JSON.stringify(text)} as ${type.name} with these NumberStyles`);
  return parserOf(type)!(text);
}

/** Where the provider goes, for the methods that take one. */
function providerPlace({ name, owner, parameters, isStatic }: Callable): number | undefined {
  const { length } = parameters;
  if (name === 'AppendFormat' || (name === 'Format' && owner === Types.String)) return 0;
  if (name === 'TryParse') return length > 2 ? length - 1 : undefined;
  if (owner.definition === 'System.Convert') return length === 1 ? 1 : undefined;
  if (name === 'ToString') return !isStatic && owner.valueType && owner.kind !== 'class' ? length : undefined;
  return name === 'Parse' || name === 'ToUpper' || name === 'ToLower' ? length : undefined;
}

export function withFormatProviders(methods: readonly Callable[]): Callable[] {
  return methods.flatMap((method) => {
    const place = providerPlace(method);
    if (place === undefined) return [method];
    const parameters = method.parameters.toSpliced(place, 0, { name: 'provider', type: IFormatProvider.of() });
    const link: Callable['link'] = (site) => {
      const call = method.link(site) as AnyRoutine;
      return (...args: unknown[]) => call(...args.toSpliced(place + Number(!method.isStatic), 1));
    };
    return [method, { ...method, parameters, link }];
  });
}

export const globalizationClasses: readonly FrameworkClass[] = [
  IFormatProvider,
  culture('CultureInfo', ['InvariantCulture', 'CurrentCulture']),
  culture('NumberFormatInfo', ['InvariantInfo', 'CurrentInfo']),
  declareClass(NumberStyles.definition, { existing: () => NumberStyles }),
];
