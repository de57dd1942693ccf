// node docs/picture.js > docs/tour.svg: the README's picture, from a real run of the tour.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const COLOURS = { 31: '#ff8585', 32: '#5ccf85', 33: '#ecbb55', 35: '#d0a2fb', 36: '#6fcbdc', 90: '#8b96a8' };
const [COLUMN, ROW, MARGIN] = [7.8, 17, 10];

const root = join(import.meta.dirname, '..');
const args = [join(root, 'node_modules/mocha/bin/mocha.js'), '-s', '9999', '-g', 'tax|free|negative|limit'];
const { stdout } = spawnSync(process.execPath, args, {
  cwd: join(root, 'examples/tour'),
  env: { FORCE_COLOR: '1' },
  encoding: 'utf8',
});
// The time would change the picture on each run.
const lines = stdout
  .replace(/ \(\d+m?s\)/, '')
  .replace(/^\n+|\n+$/g, '')
  .split('\n');

const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function spansOf(line) {
  // oxlint-disable-next-line no-control-regex
  return escaped(line).replace(/\x1B\[([\d;]+)m(.*?)\x1B\[0m/g, (_all, codes, text) => {
    const fill = COLOURS[codes.split(';').at(-1)];
    return `<tspan${fill ? ` fill="${fill}"` : ''}${/^[17]\b/.test(codes) ? ' font-weight="bold"' : ''}>${text}</tspan>`;
  });
}

const [width, height] = [Math.round(82 * COLUMN + 2 * MARGIN), lines.length * ROW + 2 * MARGIN];
console.log(`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">
<rect width="100%" height="100%" rx="8" fill="#151922"/>
<g font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13" fill="#e3e8f0">
${lines.flatMap((line, index) => (line ? `<text x="${MARGIN}" y="${MARGIN + 13 + index * ROW}" xml:space="preserve">${spansOf(line)}</text>` : [])).join('\n')}
</g>
</svg>`);
