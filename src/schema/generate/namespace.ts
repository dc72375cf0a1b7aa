import { namespaceOf } from '../model/names.js';

const IN_BOTH = `break case catch class const continue default do else enum false finally for if in interface new null
  private protected public return static switch this throw true try typeof void while`;

const RESERVED = {
  csharp: `${IN_BOTH} abstract as base bool byte char checked decimal delegate double event explicit extern fixed float
    foreach goto implicit int internal is lock long namespace object operator out override params readonly ref sbyte
    sealed short sizeof stackalloc string struct uint ulong unchecked unsafe ushort using virtual volatile`,
  typescript: `${IN_BOTH} arguments await debugger delete eval export extends function implements import instanceof let
    package super var with yield`,
};

/** The name as it was given, but for the parts that the language does not allow, which are put in PascalCase. */
export function givenNamespace(given: string, language: keyof typeof RESERVED): string {
  const reserved = RESERVED[language].split(/\s+/);
  const isAllowed = (part: string): boolean => !/[-\u{10000}-\u{10ffff}]/u.test(part) && !reserved.includes(part);
  return given
    .split('.')
    .map((part) => (isAllowed(part) ? part : namespaceOf(part)))
    .join('.');
}
