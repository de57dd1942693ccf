import * as chai from 'chai';
import kekka3 from 'kekka';
import kekka1 from 'kekka1';
import matchers from 'mocha-lucid/chai';
import moment from 'moment';
import { project, spec } from '../support/project.js';

chai.use(matchers);
const { assert, expect, AssertionError } = chai;
const noon = moment.parseZone('2026-03-01T12:00:00.000+01:00');
const [soon, later] = [noon.clone().add(500, 'ms').toDate(), noon.clone().add(2, 's')];
const error = new TypeError('not saved');

/** The name of the assert form, the chain, a subject that passes, one that fails, and the arguments. */
const FORMS = [
  ['sameError', 'same.error', error, new RangeError('not saved'), TypeError, 'saved'],
  ['shallowDeepEqual', 'shallowDeepEqual', { a: 1, b: 2 }, { a: '1' }, { a: 1 }],
  ['sameMoment', 'same.moment', soon, later, noon, 'seconds'],
  ['beforeMoment', 'before.moment', noon, soon, soon, null],
  ['afterMoment', 'after.moment', later, soon, noon, 'second'],
  ['sameOrBeforeMoment', 'sameOrBefore.moment', soon, later, noon, 'second'],
  ['sameOrAfterMoment', 'sameOrAfter.moment', soon.toISOString(), noon, soon, undefined],
  ['betweenMoments', 'betweenMoments', noon, later, noon, later, null, '[)'],
  ...[kekka1, kekka3].flatMap(({ Success, Failure }) => [
    ['result', 'result', Success(1), {}],
    ['success', 'success', Success(1), Failure(error)],
    ['failure', 'failure', Failure(error), Success(1)],
    ['successWrapping', 'successWrapping', Success(error), Failure(error), error],
    ['failureWrapping', 'failureWrapping', Failure(error), Failure(new TypeError('not saved')), error],
    ['deepSuccessWrapping', 'deep.successWrapping', Success([1]), Success([2]), [1]],
  ]),
];

function run(assertion, chain, args) {
  const links = chain.split('.');
  const holder = links.slice(0, -1).reduce((link, name) => link[name], assertion);
  return args.length > 0 ? holder[links.at(-1)](...args) : holder[links.at(-1)];
}

describe('each matcher', () => {
  for (const [form, chain, good, bad, ...args] of FORMS) {
    const negated = `not${form[0].toUpperCase()}${form.slice(1)}`;
    it(`${chain} counts once, in both styles and under not`, () => {
      expect.assertions(4);
      run(expect(good), chain, args);
      run(expect(bad).not, chain, args);
      assert[form](good, ...args);
      assert[negated](bad, ...args);
    });

    it(`${chain} fails with the user's message`, () => {
      expect(() => run(expect(bad, 'why'), chain, args)).to.throw(AssertionError, /^why: expected /);
      expect(() => assert[negated](good, ...args, 'why')).to.throw(
        AssertionError,
        /^why: expected .* to not /,
      );
    });
  }
});

describe('misuse, under not too', () => {
  for (const [slip, message] of [
    [() => expect(error).not.to.be.same.error(5), 'must be an Error class'],
    [() => expect({}).not.to.shallowDeepEqual(), 'takes the subset'],
    [() => expect(noon).not.to.be.before.after.moment(noon), 'one flag at a time, not before and after'],
    [() => expect(noon).not.to.be.before(noon), 'write .before.moment(date)'],
    [() => expect(noon).not.to.be.same.moment(noon, 'fortnight'), "not 'fortnight'"],
    [
      () => expect(new Date(NaN)).not.to.be.same.moment(noon),
      'the subject must be a valid Date or Moment, not Invalid Date',
    ],
    [() => expect(noon).not.to.be.same.moment(moment.invalid()), 'not an invalid Moment'],
    [() => expect(noon).not.to.be.betweenMoments(noon, later, null, '<>'), 'the inclusivity must be'],
    [() => expect(noon).not.to.be.betweenMoments(later, noon), 'is after the end'],
    [() => expect('text').not.to.be.a.successWrapping(1), "expected 'text' to be an instance of Result"],
    [() => expect(kekka3.Success(1)).not.to.have.associatedValue, 'needs result, success or failure'],
    [() => expect(1).not.to.matchSnapshot(), 'under not'],
    [() => expect(1).to.matchSnapshot({ id: 1 }), 'property matchers'],
    [() => expect(1).toMatchSnapshot({ id: 1 }), 'expected an object with properties'],
  ]) {
    it(`says "${message}"`, () => expect(slip).to.throw(message));
  }
});

describe('messages', () => {
  it("keep a value that looks like Chai's placeholder", () => {
    expect(() => expect('#{this}').to.shallowDeepEqual('#{exp}')).to.throw(
      "expected '#{this}' to satisfy '#{exp}'",
    );
  });

  it('give both offsets and the gap', () => {
    expect(() => expect(later.clone().utc()).to.be.same.moment(noon)).to.throw(
      /11:00:02\.000\+00:00.*12:00:00\.000\+01:00.*2 s later/,
    );
  });
});

it('a chain goes on after a flag, and into the associated value', () => {
  expect(noon).to.be.same.moment(noon).and.before.moment(later);
  expect(kekka3.Failure(error)).to.be.a.failure.with.associatedValue.that.equals(error);
});

it('highlight styles messages and stacks for any reporter, and ours still finds the line', async () => {
  const body = `import { highlight } from 'mocha-lucid/chai'; chai.use(highlight);
    it('plain', () => expect([1]).not.to.include(1));
    it('tags', () => { highlight.setStyles('<b>', '</b>', /<b>/); highlight.setStyles(); highlight.setMarkStyles('<i>', '</i>');
      expect(assert.throws(() => expect({ a: 'x y' }).to.be.a('string')).stack).to.include("expected <b>{ a: 'x y' }</b> to be a string").and.include('<i>chai</i>');
      expect(() => assert(false, "<b>it's</b> not 2")).to.throw(/^<b>it's<.b> not 2$/);
      expect(() => highlight.setStyles(1)).to.throw(TypeError); expect(() => highlight.setStyles('a', 'b', 'c')).to.throw(TypeError);
    });`;
  const styled = project({ 'a.js': spec(body) });
  const { failures } = JSON.parse((await styled.mocha(['-R', 'json', 'a.js'])).stdout);
  expect(failures.map(({ err }) => err.message)).to.deep.equal([
    'expected \x1B[1m[ 1 ]\x1B[22m to \x1B[1mnot\x1B[22m include \x1B[1m1\x1B[22m',
  ]);
  const { test } = await styled.lucid(['a.js']);
  expect(test('plain').failure).to.nested.include({
    message: 'expected [ 1 ] to not include 1',
    'location.line': 3,
  });
  expect(test('tags').state).to.equal('passed');
});
