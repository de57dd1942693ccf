// Chromium does not start as root with its sandbox on.
const flags = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

module.exports = (config) =>
  config.set({
    plugins: [
      require('karma-mocha'),
      require('karma-webpack'),
      require('karma-chrome-launcher'),
      require('mocha-lucid/karma'),
    ],
    frameworks: ['mocha-lucid', 'mocha', 'webpack'],
    reporters: ['mocha-lucid'],
    lucid: { strict: true, captures: true },

    files: ['test/setup.js', 'test/*.test.js'],
    preprocessors: { 'test/*.js': ['webpack'] },
    webpack: { devtool: 'inline-source-map', stats: 'errors-only' },

    browsers: ['Quiet'],
    customLaunchers: { Quiet: { base: 'ChromeHeadless', flags } },
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    singleRun: true,
    logLevel: config.LOG_WARN,
  });
