const { expect } = require('chai');
const Queue = require('../../lib/queue');

describe('next', () => {
  const queue = new Queue();
  before((done) => queue.add('wash', done));

  it('gives the oldest job', () => queue.next().then((job) => expect(job).to.equal('wash')));

  it('rejects when empty (slow)', () => {
    expect.hasAssertions();
    return new Queue().next().catch((error) => expect(error).to.be.an.instanceOf(RangeError));
  });
});
