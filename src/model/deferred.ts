// Variables that stay open until an agent's JVM starts. In a string, a mark stands in for the text to come.

export interface DeferredVariable {
  readonly name: string;
  readonly fallback?: string | undefined;
  /** Where it stands for an enum constant: those that there are, if the enum was found. */
  readonly constants?: readonly string[] | undefined;
}

/** The two ends are noncharacters, which Unicode sets aside for use inside a program. */
const start = '\ufdd0deferred:';
const mark = /\ufdd0deferred:([0-9a-f]+)\ufdd1/;

export function markOf({ name, fallback }: DeferredVariable): string {
  return `${start}${Buffer.from(JSON.stringify({ name, fallback })).toString('hex')}\ufdd1`;
}

export function hasMark(text: string): boolean {
  return text.includes(start);
}

/** There is one literal more than there are variables. */
export function splitAtMarks(text: string): { literals: string[]; variables: DeferredVariable[] } {
  const parts = text.split(mark);
  return {
    literals: parts.filter((_, index) => index % 2 === 0),
    variables: parts
      .filter((_, index) => index % 2 === 1)
      .map((hex) => JSON.parse(Buffer.from(hex, 'hex').toString()) as DeferredVariable),
  };
}
