import vm from 'node:vm';
import { expect } from 'chai';
import { checkError, compatibleMessage, createCriteria, describeExpectedError } from 'mocha-lucid/errors';

const saved = (fields, cause) => Object.assign(new TypeError('not saved', { cause }), fields);
const error = saved({ status: 400 }, new Error('full'));

describe('error criteria', () => {
  for (const [args, text, isMet] of [
    [[], 'an Error', true],
    [[URIError], 'a URIError', false],
    [[class HTTPError extends Error {}], 'an HTTPError', false],
    [[Error, 'saved'], "an Error including 'saved'", true],
    [[''], "an Error including ''", true],
    [[null, /^saved/], 'an Error matching /^saved/', false],
    [[createCriteria(TypeError, /saved/g)], 'a TypeError matching /saved/g', true],
    [[saved({ status: 400 }, new Error('full'))], '[TypeError: not saved]', true],
    [[saved({ status: 500 }, new Error('full'))], '[TypeError: not saved]', false],
    [[saved({ status: 400 }, new RangeError('full'))], '[TypeError: not saved]', false],
    [[saved({}, new Error('full'))], '[TypeError: not saved]', false],
  ]) {
    it(`${text} is ${isMet ? 'met' : 'missed'}, each time`, () => {
      expect(describeExpectedError(...args)).to.equal(text);
      expect([checkError(error, ...args), checkError(error, ...args)]).to.deep.equal([isMet, isMet]);
    });
  }

  it('are met by errors alone, of any realm', () => {
    const [foreign, ForeignClass] = vm.runInNewContext('[new TypeError("far"), TypeError]');
    expect([
      checkError(foreign, ForeignClass, 'far'),
      checkError({ message: 'far' }, 'far'),
      checkError('far'),
    ]).to.deep.equal([true, false, false]);
  });

  it('refuse what makes no sense', () => {
    for (const args of [
      [1],
      [{}],
      [Map],
      [() => {}],
      [Error, 1],
      ['a', 'b'],
      [error, 'a'],
      [createCriteria(), 'a'],
    ]) {
      expect(() => createCriteria(...args)).to.throw(TypeError, 'must be');
    }
  });

  it("come with check-error's helpers", () => expect(compatibleMessage(error, /saved$/)).to.equal(true));
});
