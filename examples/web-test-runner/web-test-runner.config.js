import { chromeLauncher } from '@web/test-runner';
import { withLucid } from 'mocha-lucid/web-test-runner';

// Chromium does not start as root with its sandbox on.
const args = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

export default withLucid(
  {
    files: 'test/*.test.js',
    nodeResolve: true,
    hostname: '127.0.0.1',
    browsers: [chromeLauncher({ launchOptions: { args } })],
  },
  { strict: true, captures: true },
);
