const { expect } = require('chai');
const { ethers } = require('hardhat');

describe('Vault', () => {
  let vault;
  beforeEach(async () => {
    vault = await ethers.deployContract('Vault');
  });

  it('adds up deposits', async () => {
    await vault.deposit(5);
    await vault.deposit(7);
    expect(await vault.total()).to.equal(12);
    expect(await vault.history()).to.deep.equal([5n, 7n]);
  });

  it('refuses an empty deposit', async () => {
    await expect(vault.deposit(0)).to.be.revertedWith('nothing to deposit');
  });
});
