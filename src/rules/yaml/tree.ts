// Parses YAML or JSON within the limits, into trees in which each alias is replaced by the node that it names.
import { Composer, CST, isAlias, isCollection, isMap, isNode, isPair, isScalar, Lexer, Parser } from 'yaml';
import { YAMLParseError, type Document, type Node } from 'yaml';
import { failAt, type SourceText } from '../../language/syntax/source-text.js';
import { fail } from '../../model/diagnostic.js';
import { describeCount, limits } from '../../model/limits.js';
import { spanAt } from './errors.js';

/** How much data a node stands for, counting what its aliases repeat. */
interface Extent {
  readonly nodes: number;
  readonly characters: number;
  readonly depth: number;
}

const tokensPerDocument = 100;
const tooDeep = `this is nested deeper than the limit of ${limits.valueNesting}`;

/** Gives at least one document, each with its syntax errors. An alias that has no anchor stays an alias. */
export function parseYaml(source: SourceText): [Document.Parsed, ...Document.Parsed[]] {
  const tokens = tokensOf(source);
  // The library's check for duplicate keys takes quadratic time, so `AliasResolver` does that check instead.
  const composer = new Composer({ merge: true, logLevel: 'silent', uniqueKeys: false });
  // Each syntax error is an `Error`, and the stack traces of many would fill the memory.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const documents = [...composer.compose(tokens, true, source.text.length)];
    for (const document of documents) new AliasResolver(source, document).resolve(document.contents);
    return documents as [Document.Parsed, ...Document.Parsed[]];
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Lets YAML read a JSON text. In JSON a tab can only be white space, and YAML does not allow tabs as indentation. */
export function withoutTabs({ text, file }: SourceText): SourceText {
  return { text: text.replaceAll('\t', ' '), file };
}

function refuse(source: SourceText, at: unknown, message: string): never {
  return failAt(spanAt(source, at), 'limit-exceeded', message);
}

/** Lexing is much quicker than parsing, so a file with too many tokens is refused before any of it is parsed. */
function lexemesOf(source: SourceText): string[] {
  const { text, file } = source;
  const lexemes: string[] = [];
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    lexemes.push(lexeme);
    // The library builds a schema object for each document, so even an empty document takes much memory.
    if (lexeme === CST.DOCUMENT || lexeme === '---') count += tokensPerDocument;
    // The lexer puts this marker before each scalar. It is not in the text, so it does not count.
    else if (lexeme !== CST.SCALAR) count++;
    if (count <= limits.tokens) continue;
    // If the file is also nested too deeply, that is the more helpful error, and parsing the start finds it.
    tokensOf(source, lexemes.slice(0, 20 * limits.valueNesting));
    const message = `the file has more than the limit of ${describeCount(limits.tokens)} tokens`;
    fail('limit-exceeded', message, { source: file });
  }
  return lexemes;
}

function tokensOf(source: SourceText, lexemes = lexemesOf(source)): CST.Token[] {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  for (const lexeme of lexemes) {
    tokens.push(...parser.next(lexeme));
    // Beside the open collections, the stack holds the document and the current scalar.
    if (parser.stack.length > limits.valueNesting + 2) refuse(source, parser.offset - lexeme.length, tooDeep);
  }
  return [...tokens, ...parser.end()];
}

/** Replaces all aliases in one pass. The library would search the whole document for each alias. */
class AliasResolver {
  private readonly anchors = new Map<string, Node>();
  /** A node is added after its children, so an anchor that is missing here is still being resolved. */
  private readonly extents = new Map<unknown, Extent>();

  constructor(
    private readonly source: SourceText,
    private readonly document: Document,
  ) {}

  /** Returns the node that replaces `node`: for an alias its anchor, and otherwise `node` itself. */
  resolve(node: unknown): unknown {
    if (!isNode(node)) return node;
    if (isAlias(node)) {
      const target = this.anchors.get(node.source);
      if (target && !this.extents.has(target))
        refuse(this.source, node, 'this alias is inside its own anchor, so it would be nested without end');
      return target ?? node;
    }
    if (node.anchor) this.anchors.set(node.anchor, node);
    const children: unknown[] = [];
    if (isCollection(node)) {
      const items: unknown[] = node.items;
      items.forEach((item, index) => {
        if (isPair(item)) children.push((item.key = this.resolve(item.key)), (item.value = this.resolve(item.value)));
        else children.push((items[index] = this.resolve(item)));
      });
    }
    if (isMap(node)) this.findRepeated(node.items.map(({ key }) => key));
    this.extents.set(node, this.measure(node, children));
    return node;
  }

  private measure(node: Node, children: readonly unknown[]): Extent {
    let [nodes, characters, depth] = [1, isScalar(node) ? (node.source?.length ?? 0) : 0, 0];
    for (const child of children) {
      const extent = this.extents.get(child);
      nodes += extent?.nodes ?? 0;
      characters += extent?.characters ?? 0;
      depth = Math.max(depth, (extent?.depth ?? 0) + 1);
    }
    if (depth > limits.valueNesting) refuse(this.source, node, tooDeep);
    const aliases = 'with its aliases written out, this has more than the limit of';
    if (nodes > limits.tokens) refuse(this.source, node, `${aliases} ${describeCount(limits.tokens)} tokens`);
    if (characters > limits.expandedCharacters)
      refuse(this.source, node, `${aliases} ${describeCount(limits.expandedCharacters)} characters`);
    return { nodes, characters, depth };
  }

  private findRepeated(keys: readonly unknown[]): void {
    const seen = new Set<string | undefined>();
    for (const key of keys) {
      // The value of the merge key, `<<`, is a symbol. That key may be repeated.
      if (!isScalar(key) || typeof key.value === 'symbol') continue;
      const [start = 0, end = 0] = key.range ?? [];
      if (seen.has(key.source))
        this.document.errors.push(new YAMLParseError([start, end], 'DUPLICATE_KEY', 'Map keys must be unique'));
      seen.add(key.source);
    }
  }
}
