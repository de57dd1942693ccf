import { expect } from 'chai';
import { network } from 'hardhat';

describe('the chain', () => {
  it('mines a block for a payment', async () => {
    const { provider } = await network.create();
    const [from, to] = await provider.request({ method: 'eth_accounts' });
    await provider.request({ method: 'eth_sendTransaction', params: [{ from, to, value: '0x1' }] });
    expect(await provider.request({ method: 'eth_blockNumber' })).to.equal('0x1');
  });
});
