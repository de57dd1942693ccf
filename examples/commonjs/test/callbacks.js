const { assert } = require('chai');
const Queue = require('../lib/queue');

describe('add', () => {
  let queue;
  beforeEach(() => {
    queue = new Queue();
  });

  it('calls back with the length', (done) => {
    queue.add('wash', (error, length) => {
      assert.isNull(error);
      assert.strictEqual(length, 1);
      done();
    });
  });
});
