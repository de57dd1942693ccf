import { expect } from 'chai';
import { PARALLEL, project, spec } from '../support/project.js';

const HOOKS = spec(`const say = (text) => console.log(text.toUpperCase());
  describe('quiet', () => { before(() => say('elsewhere')); it('passes', () => {}); });
  describe('shop', () => {
    before(() => say('seeded'));
    afterEach(function () { say('after ' + this.currentTest.title); });
    it('good', () => {});
    it('first', () => { throw new Error('one'); });
    it('last', () => { throw new Error('two'); });
  });
  describe('blank', () => {
    afterEach(() => console.log());
    it('spaces', () => { console.log(' \\n'); throw new Error('three'); });
  });
  describe('retried', () => {
    let tries = 0;
    it('changes', () => { throw new Error('code ' + (tries++ ? 43 * 43 : 41 * 41)); }).retries(2);
    it('stays', () => { throw new Error('same'); }).retries(1);
  });`);

const logsOf = ({ failure }) =>
  failure.explanation
    .filter(({ isLog }) => isLog)
    .map(({ lines }) =>
      lines
        .flat()
        .map(({ text }) => text)
        .join(''),
    );

describe('what happened around a failure', () => {
  for (const [name, args] of [
    ['in one process', []],
    ['in a worker, with hidden logs', [...PARALLEL, '-O', 'logs=failed']],
  ]) {
    it(`is shown ${name}`, async () => {
      const run = await project({ 'a.js': HOOKS }).lucid([...args, 'a.js']);
      expect(logsOf(run.test('first'))).to.deep.equal([
        'printed by the before hook of "shop"  SEEDED',
        'printed by its afterEach hooks  AFTER FIRST',
      ]);
      expect(logsOf(run.test('last'))).to.deep.equal(['printed by its afterEach hooks  AFTER LAST']);
      expect(logsOf(run.test('spaces'))).to.deep.equal([]);
      expect(run.stdout.match(/attempt \d failed differently:\n.*/g)).to.deep.equal([
        'attempt 1 failed differently:\n       Error: code 1681',
      ]);
    });
  }

  it('lets Node quote no line of ours when an assertion ends the process', async () => {
    const body = `it('late', (done) => {
      process.removeAllListeners('uncaughtException');
      setImmediate(() => expect(6 * 7).to.equal(1));
    });`;
    const { stderr } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(stderr)
      .to.include('expected 42 to equal 1')
      .and.not.match(/^ *\^+$/m);
  });

  it('is explained when a test has replaced process.emit, and throws in it', async () => {
    const body = `it('early', () => { expect(6 * 7).to.equal(1); });
      it('late', (done) => {
        const { emit } = process;
        process.emit = (name, ...rest) => name === 'uncaughtException' ? expect.fail('no') : emit.call(process, name, ...rest);
        setImmediate(() => { throw new Error('other'); });
      });`;
    const { stdout, code } = await project({ 'a.js': spec(body) }).lucid(['a.js']);
    expect(stdout).to.include('expected 42 to equal 1');
    expect(code).to.equal(7);
  });

  it("is explained when a test's handler of uncaught errors throws, and the process ends as it would", async () => {
    const shop = project({
      'a.js': spec(`it('early', () => { expect(6 * 7).to.equal(1); });
        const { emit } = process;
        it('late', (done) => {
          process.removeAllListeners('uncaughtException');
          process.once('uncaughtException', () => { throw new Error('emit is Node’s: ' + (process.emit === emit)); });
          setImmediate(() => { throw new Error('other'); });
        });`),
    });
    const [plain, ours] = await Promise.all([shop.mocha(['a.js']), shop.lucid(['a.js'])]);
    expect(ours.code).to.equal(plain.code);
    expect(ours.stdout).to.include('expected 42 to equal 1');
    expect(ours.report.incomplete).to.include('a handler of uncaughtException threw');
    expect(ours.stderr).to.include('Error: emit is Node’s: true');
    expect(ours.stderr.split('\n', 3)).to.deep.equal(plain.stderr.split('\n', 3));
  });
});
