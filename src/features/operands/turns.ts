import type { AnyNode, Identifier } from 'acorn';
import { isFunction, nameOf, unwrapped } from '../../syntax/tree.js';
import { announcesSecret } from '../../values/show/discreet-printer.js';
import {
  assignedIn,
  boundBy,
  declaratorsIn,
  declaredBy,
  namesIn,
  parametersOf,
} from '../../syntax/bindings.js';
import type { Row } from './rows.js';
import type { FrameReader } from './frame-reader.js';
import { readsSecret } from './secret-sources.js';

/** The methods and functions that call their callback once for each item. */
const ITERATES = /^(?:forEach|for(?:Own|In)|each\w*|map\w*|flatMap|every|some|filter|times)$/;

export const LOOP = 'in this turn of the loop';

/** One pass of a loop, or one call of a function that tests share, with the variables that identify it. */
export interface Turn {
  title: string;
  variables: Identifier[];
  /** What is looped over. */
  list?: AnyNode;
  /** Whether the first variable goes through the keys of an object. */
  isOverNames?: boolean;
  /** The names that an inner scope declares again, so that they mean other variables at the position. */
  shadowed: Set<string>;
  /** Whether the loop is outside the position's own function, as a loop that defines tests is. */
  isOutside: boolean;
}

/** The turns around a position, from the innermost outwards. `isCalled` says that the user's code called this function. */
export function turnsAt(nodes: AnyNode[], isCalled: boolean): Turn[] {
  const turns: Turn[] = [];
  let isOutside = false;
  for (const [index, node] of nodes.entries()) {
    const isInBody = 'body' in node && node.body === nodes[index - 1];
    const found =
      isInBody &&
      (loopOf(node, nodes[index + 1], isOutside) ??
        (isCalled && !isOutside && sharedFunctionOf(node, nodes[index + 1])));
    if (found) {
      const shadowed = new Set(
        nodes
          .slice(0, index)
          .flatMap(declaredBy)
          .filter((each) => !found.variables.includes(each))
          .map(({ name }) => name),
      );
      turns.push({ ...found, shadowed, isOutside });
    }
    isOutside ||= isFunction(node);
  }
  return turns;
}

type Found = Pick<Turn, 'title' | 'variables' | 'list' | 'isOverNames'>;

function loopOf(node: AnyNode, parent: AnyNode | undefined, isOutside: boolean): Found | undefined {
  // A function that runs later sees the last value of a variable that all turns share.
  const own = (head: AnyNode | null | undefined): Identifier[] =>
    isOutside && (head?.type !== 'VariableDeclaration' || head.kind === 'var') ? [] : boundBy(head);
  switch (node.type) {
    case 'ForOfStatement':
    case 'ForInStatement':
      return {
        title: LOOP,
        variables: own(node.left),
        list: node.right,
        isOverNames: node.type === 'ForInStatement' || listsNames(node.right),
      };
    case 'ForStatement':
      return {
        title: LOOP,
        variables: withItems(
          node.init?.type === 'VariableDeclaration' ? own(node.init) : counters(node, isOutside),
          node.body,
        ),
      };
    case 'WhileStatement':
    case 'DoWhileStatement':
      return { title: LOOP, variables: withItems(counters(node, isOutside), node.body) };
    default: {
      if (!isFunction(node) || parent?.type !== 'CallExpression') return undefined;
      const callee = unwrapped(parent.callee);
      if (!ITERATES.test(nameOf(callee) ?? '')) return undefined;
      // The third parameter is the whole list.
      const variables = 'params' in node ? node.params.slice(0, 2).flatMap(boundBy) : [];
      return {
        title: LOOP,
        variables,
        list: parent.arguments[0] === node ? callee : parent.arguments[0],
        isOverNames: callee.type === 'MemberExpression' && listsNames(callee.object),
      };
    }
  }
}

const listsNames = (list: AnyNode): boolean =>
  list.type === 'CallExpression' &&
  list.arguments.length === 1 &&
  /^(?:keys|entries)$/.test(nameOf(list.callee) ?? '');

/** The variables that a loop both tests and changes. */
function counters(loop: AnyNode & { test?: AnyNode | null }, isOutside: boolean): Identifier[] {
  const tested = new Set(loop.test && !isOutside ? namesIn(loop.test) : []);
  return assignedIn(loop).filter(({ name }) => tested.delete(name));
}

/** Adds the `row` of `const row = rows[index]` to a loop's counters. */
function withItems(indexes: Identifier[], body: AnyNode): Identifier[] {
  const items = declaratorsIn(body).filter(({ init }) => {
    const read = init && unwrapped(init);
    return (
      read?.type === 'MemberExpression' &&
      read.computed &&
      indexes.some(({ name }) => name === nameOf(read.property))
    );
  });
  return [...indexes, ...items.flatMap(({ id }) => boundBy(id))];
}

function sharedFunctionOf(node: AnyNode, parent: AnyNode | undefined): Found | undefined {
  const id =
    node.type === 'FunctionDeclaration' ? node.id : parent?.type === 'VariableDeclarator' && parent.id;
  return id && isFunction(node)
    ? { title: `in this call of ${nameOf(id)}`, variables: parametersOf(node) }
    : undefined;
}

export interface TurnRow extends Row {
  turn: Turn;
}

/** Reads the variables of the turns around a paused frame, from the outermost turn inwards. */
export function turnRows(reader: FrameReader, isCalled: boolean): TurnRow[] {
  const [written, compiled] = [turnsAt(reader.written, isCalled), turnsAt(reader.compiled, isCalled)];
  const formOf = (turns: Turn[]): string => turns.map(({ variables }) => variables.length).join();
  if (formOf(written) !== formOf(compiled)) return [];
  const byTurn = written.map((turn, index) => {
    const { variables = [], shadowed } = compiled[index] ?? {};
    const isSecret = turn.list && readsSecret(reader.sourceOf(turn.list), reader.secretVariables);
    const rows = turn.variables.flatMap((variable, position) => {
      const twin = variables[position];
      if (!twin || shadowed?.has(twin.name) || turn.shadowed.has(variable.name)) return [];
      const value = reader.evaluate(twin.name)?.value;
      const isName = position === 0 && !isSecret && turn.isOverNames;
      // V8 gives `undefined` for a variable that it has optimised away.
      return value === undefined || typeof value === 'function'
        ? []
        : {
            label: variable.name,
            value,
            isSecret: isSecret || reader.secretVariables.includes(variable.name),
            isName,
          };
    });
    return withAnnouncedSecrets(rows).map((row) => ({ ...row, turn }));
  });
  return byTurn.toReversed().flat();
}

/** In `for (const [name, value] of headers)` or `headers.forEach((value, name) => …)`, the name can make the value a secret. */
function withAnnouncedSecrets(rows: Row[]): Row[] {
  const name = rows.find(({ value }) => announcesSecret(value));
  return name ? rows.map((row) => (row === name ? row : { ...row, isSecret: true })) : rows;
}
