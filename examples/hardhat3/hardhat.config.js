import hardhatMocha from '@nomicfoundation/hardhat-mocha';
import { defineConfig } from 'hardhat/config';
import { withLucid } from 'mocha-lucid/hooks';

export default defineConfig({
  plugins: [hardhatMocha],
  test: { mocha: withLucid({ reporterOptions: { strict: true } }) },
});
