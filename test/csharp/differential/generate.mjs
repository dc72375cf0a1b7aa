// Random C# methods over all the number types, casts and control flow. Each takes one value of every type.

const WHOLE = ['sbyte', 'byte', 'short', 'ushort', 'int', 'uint', 'long', 'ulong', 'char'];
export const TYPES = [...WHOLE, 'float', 'double', 'decimal'];

const VALUES = {
  sbyte: ['-128', '-1', '0', '3', '127'],
  byte: ['0', '1', '7', '128', '255'],
  short: ['-32768', '-300', '0', '5', '32767'],
  ushort: ['0', '2', '1000', '65535'],
  int: ['-2147483648', '-7', '-1', '0', '1', '2', '33', '16777217', '2147483647'],
  uint: ['0u', '3u', '2147483648u', '4294967295u'],
  long: [
    '-9223372036854775808L',
    '-9007199254740993L',
    '-1L',
    '0L',
    '6L',
    '5000000000L',
    '4611686293305294849L',
    '9223372036854775807L',
  ],
  ulong: ['0UL', '10UL', '9007199254740993UL', '9223372586610589697UL', '18446744073709551615UL'],
  char: ["'0'", "'A'", "'z'"],
  float: ['-2.5f', '0f', '0.1f', '1.5f', '300.75f', '16777216f', '3e38f', '1e-40f', 'float.NaN'],
  double: ['-1e19', '-0.5', '0.0', '0.1', '2.5', '65536.9', '4294967296.5', '1e300', 'double.PositiveInfinity'],
  decimal: ['-1.5m', '0m', '0.10m', '3m', '12345.678m', '7922816251426433759354395033m'],
};

const isSigned = (type) => ['sbyte', 'short', 'int', 'long'].includes(type);

/** The type in which C# computes with two variables, or undefined if it will not. */
function promotion(a, b) {
  const has = (type) => a === type || b === type;
  if (has('decimal')) return has('float') || has('double') ? undefined : 'decimal';
  if (has('double') || has('float')) return has('double') ? 'double' : 'float';
  if (has('ulong')) return isSigned(a) || isSigned(b) ? undefined : 'ulong';
  if (has('long') || (has('uint') && (isSigned(a) || isSigned(b)))) return 'long';
  return has('uint') ? 'uint' : 'int';
}

export class Generator {
  constructor(seed) {
    this.state = seed;
  }

  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  literal(type) {
    const text = this.pick(VALUES[type]);
    return ['sbyte', 'byte', 'short', 'ushort'].includes(type) ? `((${type})(${text}))` : `(${text})`;
  }

  /** Never a constant, since the compiler refuses those that overflow. */
  expression(types, depth) {
    const type = this.pick(types);
    const variable = { code: `${type}1`, type };
    if (depth === 0) return variable;
    const inner = (among = TYPES) => this.expression(among, depth - 1);
    const as = ({ code, type: own }) =>
      types.includes(own) ? { code, type: own } : { code: `((${type})${code})`, type };
    const forms = [
      () => ({ code: `((${type})${inner().code})`, type }),
      () => this.binary(inner(), this.pick(['+', '-', '*', '/', '%']), inner()),
      () => this.binary(inner(), this.pick(['+', '-', '*']), inner()),
      () => this.withLiteral(inner(), this.pick(['+', '-', '*', '/', '%']), type),
      () => this.binary(inner(WHOLE), this.pick(['&', '|', '^']), inner(WHOLE)),
      () => this.shift(inner(WHOLE), inner(['int', 'byte', 'sbyte'])),
      () => this.unary(inner()),
      () => ({ code: `(${this.condition(depth - 1)} ? (${type})${inner().code} : ${variable.code})`, type }),
      () => ({ code: this.pick([`(${variable.code}++)`, `(--${variable.code})`]), type }),
      () => (({ code, type }) => ({ code: `checked${code.startsWith('(') ? code : `(${code})`}`, type }))(inner()),
      () => ({
        code: `(((${type}?)(${this.condition(0)} ? (${type}?)null : ${variable.code}) ${this.pick(['+', '*'])} ${variable.code}) ?? ${variable.code})`,
        type: promotion(type, type),
      }),
      () =>
        type === 'char'
          ? variable
          : { code: `Math.${this.pick(['Min', 'Max'])}(${variable.code}, (${type})${inner().code})`, type },
    ];
    return as(this.pick(forms)() ?? variable);
  }

  binary(left, operator, right) {
    const type = promotion(left.type, right.type);
    return type && { code: `(${left.code} ${operator} ${right.code})`, type };
  }

  /** A constant may be computed in another type than a variable would, so the result is cast. */
  withLiteral(left, operator, type) {
    const own = this.pick(TYPES);
    const literal = this.literal(own);
    const dividesByZero = '/%'.includes(operator) && /\(0[a-zA-Z]*\)/.test(literal);
    return promotion(left.type, own) && !dividesByZero
      ? { code: `((${type})(${left.code} ${operator} ${literal}))`, type }
      : undefined;
  }

  shift(value, count) {
    return {
      code: `(${value.code} ${this.pick(['<<', '>>'])} ${count.code})`,
      type: promotion(value.type, value.type),
    };
  }

  unary({ code, type }) {
    if (WHOLE.includes(type) && (type === 'ulong' || this.below(2) === 0))
      return { code: `(~${code})`, type: promotion(type, type) };
    return { code: `(-${code})`, type: promotion(type, 'int') };
  }

  condition(depth) {
    const [left, right] = [this.expression(TYPES, depth), this.expression(TYPES, depth)];
    const other = promotion(left.type, right.type) ? right.code : this.literal(left.type);
    const test = `${left.code} ${this.pick(['<', '<=', '>', '>=', '==', '!='])} ${other}`;
    return depth > 0 && this.below(3) === 0
      ? `(${test} ${this.pick(['&&', '||', '^'])} !${this.condition(depth - 1)})`
      : `(${test})`;
  }

  statement(depth, inLoop) {
    const type = this.pick(TYPES);
    const block = (loops = inLoop) =>
      `{ ${Array.from({ length: 1 + this.below(2) }, () => this.statement(depth - 1, loops)).join(' ')} }`;
    const counter = `i${depth}`;
    const simple = [
      () => `${type}1 = (${type})${this.expression(TYPES, 2).code};`,
      () =>
        `${type}1 ${this.pick(WHOLE.includes(type) ? ['+', '-', '*', '/', '%', '&', '|', '^'] : ['+', '-', '*', '/'])}= (${type})${this.expression(TYPES, 1).code};`,
      () => `${this.pick(WHOLE)}1 ${this.pick(['<<', '>>'])}= (int)${this.expression(WHOLE, 1).code};`,
      () => `Show(${this.expression(TYPES, 3).code});`,
      () => (inLoop ? `if ${this.condition(1)} ${this.pick(['break', 'continue'])};` : `${type}1++;`),
    ];
    const compound = [
      () => `if ${this.condition(1)} ${block()} else ${block()}`,
      () => `for (int ${counter} = 0; ${counter} < 3; ${counter}++) ${block(true)}`,
      () => `{ int ${counter} = 0; do ${block(true)} while (++${counter} < 2); }`,
      () =>
        `switch ((int)(byte)${this.expression(WHOLE, 1).code} % 4) { case 0: ${block()} goto case 2; case 1: case 2: ${block()} break; default: ${block()} break; }`,
      () =>
        `try ${block()} catch (ArithmeticException e${depth}) { Show(e${depth}.GetType().Name); } finally { int1++; }`,
      () => `try { checked ${block()} } catch (OverflowException) { Show("overflow"); }`,
    ];
    return this.pick(depth > 0 && this.below(3) > 0 ? compound : simple)();
  }

  method(name) {
    const parameters = TYPES.map((type) => `${type} ${type}1`).join(', ');
    const body = Array.from(
      { length: 3 },
      () => `try { ${this.statement(2, false)} } catch (ArithmeticException e) { Show(e.GetType().Name); }`,
    );
    return `static void ${name}(${parameters}) { ${body.join(' ')} ${TYPES.map((type) => `Show(${type}1);`).join(' ')} }`;
  }

  call(name) {
    return `${name}(${TYPES.map((type) => this.literal(type)).join(', ')});`;
  }
}
