export type Pickled = string | number | null | Pickled[];

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const fromHex = (digits: string): string => String.fromCodePoint(Math.min(0x10ffff, parseInt(digits, 16)));

const unicodeText = (line: string): string =>
  line.replace(/\\u([\da-f]{4})|\\U([\da-f]{8})/gi, (_, short?: string, long?: string) => fromHex((short ?? long)!));

/** Python 2's strings are bytes, in quotation marks. */
function quotedText(line: string): string {
  const bytes = line
    .slice(1, -1)
    .replace(/\\(?:x([\da-f]{2})|(.))/gi, (_, hex?: string, mark?: string) =>
      hex ? fromHex(hex) : (ESCAPES[mark!] ?? mark!),
    );
  return Buffer.from(bytes, 'latin1').toString();
}

/**
 * Lists and tuples of text and numbers, from a pickle in the text protocol, which is how PyTables stores attributes.
 * A pickle is a program. Only the instructions that build such data are known here, and any other gives undefined.
 */
export function parsePickle(text: string): Pickled | undefined {
  const stack: Pickled[] = [];
  const marks: number[] = [];
  const memo = new Map<string, Pickled>();
  let at = 0;
  function line(): string {
    const end = text.indexOf('\n', at);
    return text.slice(at, (at = end < 0 ? text.length + 1 : end + 1) - 1);
  }

  while (at < text.length) {
    const instruction = text[at++];
    if (instruction === '.') return stack.length === 1 && marks.length === 0 ? stack[0] : undefined;
    if (instruction === '(') marks.push(stack.length);
    else if ('lt'.includes(instruction) && marks.length > 0) stack.push(stack.splice(marks.pop()!));
    else if (instruction === 'a' && Array.isArray(stack.at(-2))) (stack.at(-2) as Pickled[]).push(stack.pop()!);
    else if (instruction === 'V') stack.push(unicodeText(line()));
    else if (instruction === 'S') stack.push(quotedText(line()));
    else if ('ILF'.includes(instruction)) stack.push(parseFloat(line()));
    else if (instruction === 'N') stack.push(null);
    else if (instruction === 'p' && stack.length > 0) memo.set(line(), stack.at(-1)!);
    else if (instruction === 'g') {
      const value = memo.get(line());
      if (value === undefined) return undefined;
      stack.push(value);
    } else return undefined;
  }
  return undefined;
}
