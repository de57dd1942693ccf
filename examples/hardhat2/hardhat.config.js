require('@nomicfoundation/hardhat-chai-matchers');
require('@nomicfoundation/hardhat-ethers');
const { withLucid } = require('mocha-lucid/hooks');

module.exports = {
  solidity: '0.8.26',
  mocha: withLucid({ reporterOptions: { strict: true } }),
};
