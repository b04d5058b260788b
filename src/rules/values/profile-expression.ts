// Spring's profile expressions: `prod`, `!prod`, `prod & (eu | us)`. As there, `&` and `|` do not mix without parentheses.

export function profileNamesIn(expression: string): string[] {
  return tokensOf(expression).filter(isName);
}

/** Undefined if the expression is malformed. */
export function matchesProfiles(expression: string, active: ReadonlySet<string>): boolean | undefined {
  const tokens = tokensOf(expression);
  const operand = (): boolean | undefined => {
    const token = tokens.shift();
    if (token !== '!' && token !== '(') return token !== undefined && isName(token) ? active.has(token) : undefined;
    const inner = token === '!' ? operand() : combination();
    if (token === '!') return inner === undefined ? undefined : !inner;
    return tokens.shift() === ')' ? inner : undefined;
  };
  const combination = (): boolean | undefined => {
    const operands = [operand()];
    const [operator] = tokens;
    while ((operator === '&' || operator === '|') && tokens[0] === operator) {
      tokens.shift();
      operands.push(operand());
    }
    if (operands.includes(undefined)) return undefined;
    return operator === '&' ? !operands.includes(false) : operands.includes(true);
  };
  const result = tokens.length > mostTokens ? undefined : combination();
  return tokens.length === 0 ? result : undefined;
}

/** The parser is recursive, so this limit keeps a huge expression from overflowing the stack. */
const mostTokens = 500;

function tokensOf(expression: string): string[] {
  return expression
    .split(/([()&|!])/)
    .map((token) => token.trim())
    .filter(Boolean);
}

function isName(token: string): boolean {
  return !'()&|!'.includes(token);
}
