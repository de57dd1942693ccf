import { OPTIONS } from '../build/options/options.js';

const code = (value) => (value === undefined || value.length === 0 ? '' : `\`${value}\``);

/** The rows of the table in options.md, from the table in the code. */
export const optionRows = () =>
  Object.entries(OPTIONS)
    .map(([name, { kind, initial, summary, variables = [] }]) => {
      const also = variables.length > 0 ? `. Also set by ${variables.map(code).join(', ')}` : '';
      return `| \`${name}\` | ${kind.takes} | ${code(initial)} | ${summary}${also} |`;
    })
    .join('\n');
