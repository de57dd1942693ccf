import LucidService from 'mocha-lucid/webdriverio';

export const config = {
  framework: 'mocha',
  specs: ['test/*.js'],
  capabilities: [{ browserName: 'chrome', 'goog:chromeOptions': { args: ['--headless'] } }],
  logLevel: 'error',
  services: [[LucidService, { strict: true }]],
};
