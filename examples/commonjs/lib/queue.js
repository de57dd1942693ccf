module.exports = class Queue {
  jobs = [];

  add(job, callback) {
    setImmediate(() => callback(null, this.jobs.push(job)));
  }

  async next() {
    if (this.jobs.length === 0) throw new RangeError('the queue is empty');
    return this.jobs.shift();
  }
};
