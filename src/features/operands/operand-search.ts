import { spyOf } from '../../adapters/libraries/spy-records.js';
import { types } from '../../platform/builtins.js';
import { nameOf } from '../../syntax/tree.js';
import { hasTraps } from '../../values/inert.js';
import { classNameOf, isComposite, isError, peek } from '../../values/reading.js';
import { isEnvironment } from '../../values/secrets.js';
import { announcesSecret } from '../../values/show/discreet-printer.js';
import type { Row, SpyQuestion } from './rows.js';
import { bodyReadFrom, outputBeside, outputOf, STATUS } from './responses.js';
import type { FrameReader } from './frame-reader.js';
import { readsSecret, usesVariable } from './secret-sources.js';
import { isLiteral, type Term } from './terms.js';

/** Walks an asserted expression, and collects the parts that explain its result. */
export class OperandSearch {
  readonly rows: Row[] = [];
  spy: SpyQuestion | undefined;
  /** The Error whose field the expression reads. */
  error: unknown;
  readonly #reader: FrameReader;
  readonly #lastEffect: number;
  readonly #isBoolean: boolean;

  constructor(reader: FrameReader, lastEffect: number, subject: unknown) {
    this.#reader = reader;
    this.#lastEffect = lastEffect;
    this.#isBoolean = typeof subject === 'boolean';
  }

  /** Explains a term whose own value is known: from the headline, from its row, or from the result around it. */
  explain(term: Term | undefined, isSubject = false): void {
    switch (term?.node.type) {
      case 'LogicalExpression':
        return this.#logical(term, term.node.operator);
      case 'ConditionalExpression': {
        const test = this.#valueOf(term.part('test'));
        this.#condition(term.part('test'));
        return test && this.#condition(term.part(test.value ? 'consequent' : 'alternate'));
      }
      case 'UnaryExpression':
        return this.#condition(term.part('argument'));
      case 'AwaitExpression':
        return this.explain(term.part('argument'));
      case 'BinaryExpression': {
        // A value that is compared with a secret is most likely a secret too.
        const isSecret =
          /[=!]=/.test(term.node.operator) &&
          !/\.length\b/.test(term.label) &&
          readsSecret(term.label, this.#reader.secretVariables);
        return [...term.parts('left'), ...term.parts('right')].forEach((side) =>
          this.#show(side, { isSecret }),
        );
      }
      case 'CallExpression':
        // The result of `JSON.stringify(x)` or `Object.keys(x)` shows its argument already.
        return isSubject && !this.#isBoolean && /^(?:JSON\.|Object\.|Array\.|String\()/.test(term.label)
          ? undefined
          : this.#call(term);
      case 'MemberExpression':
        return this.#member(term, isSubject);
      case 'Identifier':
        return this.#push(outputBeside(this.#reader, term.node, term.compiled));
      default:
        for (const key of ['elements', 'expressions', 'argument'])
          for (const part of term?.parts(key) ?? []) this.#show(part);
    }
  }

  /** The value that a term had when the assertion ran, if we can be sure of it. */
  #valueOf(term: Term | undefined): { value: unknown } | undefined {
    if (!term || (term.node.end <= this.#lastEffect && !this.#reader.isConstant(term))) return undefined;
    return this.#reader.isSteady(term) ? this.#reader.read(term) : undefined;
  }

  #push(row: Row | undefined): void {
    if (!row || this.rows.some(({ label }) => label === row.label)) return;
    this.rows.push({
      ...row,
      isSecret: row.isSecret || usesVariable(row.label, this.#reader.secretVariables),
    });
  }

  #show(term: Term | undefined, extra: Partial<Row> = {}): void {
    if (!term || isLiteral(term.node)) return;
    const found = term.node.type === 'ArrayExpression' ? undefined : this.#valueOf(term);
    if (found && typeof found.value !== 'function')
      this.#push({
        label: term.label,
        value: found.value,
        ...extra,
        isSecret: extra.isSecret || this.#hasSecretKey(term),
      });
    this.explain(term);
  }

  /** Whether a term is `headers[name]` or `headers.get(name)`, and `name` is that of a secret. */
  #hasSecretKey(term: Term): boolean {
    const isComputed = term.node.type === 'MemberExpression' && term.node.computed;
    return term
      .parts(isComputed ? 'property' : 'arguments')
      .some((key) => announcesSecret(this.#valueOf(key)?.value));
  }

  /** Shows the operands of a comparison or a predicate, which say more than its `true` or `false`. */
  #condition(term: Term | undefined): void {
    const isCompound = /^(?:Binary|Logical|Unary|Conditional)/.test(term?.node.type ?? '');
    const isPredicate =
      term?.node.type === 'CallExpression' && typeof this.#valueOf(term)?.value === 'boolean';
    const before = this.rows.length;
    if (isCompound || isPredicate) this.explain(term);
    if (!isCompound && this.rows.length === before) this.#show(term);
  }

  #logical(term: Term, operator: string): void {
    const [left, right] = [term.part('left'), term.part('right')];
    const first = left && this.#reader.read(left);
    const reachesRight =
      first && (operator === '??' ? (first.value ?? null) === null : !first.value === (operator === '||'));
    if (!reachesRight) return this.#condition(left);
    // If one side is truthy and the other falsy, the right side alone explains the result. Otherwise both do.
    const second = right && this.#reader.read(right);
    if (second && !second.value === !first.value) this.#condition(left);
    this.#condition(right);
  }

  #call(term: Term): void {
    const [callee, args] = [term.part('callee'), term.parts('arguments')];
    const receiver = callee?.part('object');
    const method = nameOf(callee?.node) ?? '';
    if (this.#askSpy(receiver, method, args) || this.#decidingItem(term, receiver, method)) return;
    if (!isNamespace(this.#valueOf(receiver)?.value, method)) this.#show(receiver);
    for (const arg of args) {
      this.#show(arg);
      // The call may have changed its argument. If the result is only a boolean, the argument is still the best clue.
      const isClue = this.#isBoolean && this.#lastEffect === term.node.end && !isLiteral(arg.node);
      const after = isClue && this.#reader.isSteady(arg) ? this.#reader.read(arg) : undefined;
      if (after && typeof after.value !== 'function')
        this.#push({ label: arg.label, value: after.value, note: 'after the call' });
    }
  }

  /** Records a question to a spy, such as `send.calledWith(mail)`. Returns false for any other expression. */
  #askSpy(receiver: Term | undefined, name: string, args?: Term[]): boolean {
    const spy =
      receiver &&
      /^(?:(?:always|never|not)C|c)all(?:ed|Count)/.test(name) &&
      spyOf(this.#reader.read(receiver)?.value);
    if (!receiver || !spy) return false;
    const wanted = args?.map((arg) => (this.#reader.isSteady(arg) ? this.#reader.read(arg) : undefined));
    const known = wanted?.every(Boolean) ? wanted.map((each) => each?.value) : undefined;
    this.spy ??= { spy: { ...spy, name: receiver.label }, name, args: known };
    return true;
  }

  /** Shows the item that failed `every` or met `some`. */
  #decidingItem(term: Term, list: Term | undefined, method: string): boolean {
    const [test, ...rest] = term.parts('arguments');
    if (!list || !test || rest.length > 0 || !/^(?:every|some)$/.test(method)) return false;
    const items = this.#valueOf(list)?.value;
    if (hasTraps(items) || !Array.isArray(items) || this.#valueOf(term)?.value !== (method === 'some'))
      return false;
    const search = `((list, test) => list.findIndex((item, index) => index in list && !test(item, index, list) === ${method === 'every'}))`;
    const index = this.#reader.evaluate(`${search}(${list.code}, ${test.code})`, term.compiled)?.value;
    if (typeof index !== 'number' || index < 0) return false;
    this.#push({ label: `${list.label}[${index}]`, value: peek(items, index) });
    return true;
  }

  /** Shows what a field was read from, where that explains its value. */
  #member(term: Term, isSubject: boolean): void {
    const [holder, name] = [term.part('object'), nameOf(term.node) ?? ''];
    if (!holder || this.#askSpy(holder, name)) return;
    const [found, owner] = [this.#valueOf(term), this.#valueOf(holder)?.value];
    if (!hasTraps(owner) && isError(owner)) this.error ??= owner;
    if (STATUS.test(name)) {
      const output =
        outputOf(owner, `${holder.label}.`) ?? bodyReadFrom(this.#reader, holder.node, holder.compiled);
      if (output) return this.#push(output);
    }
    if (term.node.type === 'MemberExpression' && term.node.computed) this.#show(term.part('property'));
    if (!found || hasTraps(owner) || holder.node.type === 'ThisExpression') return;
    if (isComposite(owner) && isEnvironment(owner)) return;
    const { value } = found;
    const isCount = /^(?:length|size)$/.test(name) && value !== 0;
    // The other fields of a plain object may explain a flag such as `result.ok`. Those of a class are mostly internal.
    const isFlag =
      isSubject &&
      (typeof value === 'boolean' || value === null) &&
      isComposite(owner) &&
      classNameOf(owner) === 'Object';
    const isItem =
      isSubject &&
      holder.node.type === 'MemberExpression' &&
      holder.node.computed &&
      !isLiteral(holder.node.property);
    if (isCount || isFlag || isItem || (value === undefined && owner !== undefined)) this.#show(holder);
    else if (value === undefined || holder.node.type === 'CallExpression') this.explain(holder);
  }
}

/** Whether a method's receiver only groups functions, as a module or `Math` does. Its value is not worth showing. */
function isNamespace(value: unknown, method: string): boolean {
  if (!isComposite(value) || hasTraps(value) || !Object.hasOwn(value, method)) return false;
  const keys = Object.keys(value);
  const functions = keys.filter((key) => typeof peek(value, key) === 'function');
  // The functions of a built-in such as `Math` are not enumerable, so it has no keys, and counts too.
  const isMostlyFunctions = functions.length >= keys.length / 2;
  return types.isModuleNamespaceObject(value) || '__esModule' in value || isMostlyFunctions;
}
