import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const { resolve } = createRequire(import.meta.url);

/** Commits a copy of the tour, makes one harmless change and one slip, and asks `mocha-lucid why`. */
export function showWhy(shop, flags) {
  fs.cpSync(import.meta.dirname, shop, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
  fs.symlinkSync(join(resolve('mocha/package.json'), '../..'), join(shop, 'node_modules'), 'junction');
  const git = (...args) =>
    spawnSync('git', ['-c', 'user.name=tour', '-c', 'user.email=tour@example.invalid', ...args], {
      cwd: shop,
    });
  if (git('init').status !== 0) return console.log('The last part of the tour needs git.');
  git('add', 'src', 'test', '.mocharc.json', '*.js*');
  git('commit', '--no-gpg-sign', '--no-verify', '-m', 'Start');
  const cart = join(shop, 'src/cart.js');
  fs.writeFileSync(
    cart,
    fs.readFileSync(cart, 'utf8').replace('price < 0', '0 > price').replace('1.25', '1.52'),
  );

  console.log("After two changes to src/cart.js: npx mocha-lucid why -- -g 'adds tax'");
  const cli = join(dirname(resolve('mocha-lucid/package.json')), 'dist/cli.js');
  spawnSync(process.execPath, [cli, 'why', ...flags, '--', '-g', 'adds tax'], {
    cwd: shop,
    stdio: 'inherit',
  });
}
