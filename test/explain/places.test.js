import { expect } from 'chai';
import { failureText } from '../../build/render/failure-layout.js';
import { errorInBody } from '../../build/explain/error-behind.js';
import { project } from '../support/project.js';

const FILES = {
  'price.js': `export const price = (cart) => {
  return cart.items.length * 5;
};
export const attempt = () => { try { return { data: price({ itemz: [] }) }; } catch (error) { return { errors: [error] }; } };`,
  'same.js': `import { expect } from 'chai';
export const same = (actual, expected) => expect(actual).to.deep.equal(expected);`,
  'a.js': `import assert from 'node:assert';
import { expect } from 'chai';
import express from 'express';
import sinon from 'sinon';
import request from 'supertest';
import { attempt, price } from './price.js';
import { same } from './same.js';
const app = express()
  .get('/page', (req, res) => res.json(price({})))
  .get('/json', (req, res) => res.status(500).json({ error: { stack: attempt().errors[0].stack } }))
  .get('/far', (req, res) => res.status(500).type('text').send('Error: far\\n    at run (/srv/far/app.js:1:1)'))
  .get('/text', (req, res) => res.send('pong'));
const [error] = attempt().errors;
const shop = { price() {} };
sinon.stub(shop, 'price');
const lex = () => ({ token: { kind: 'COMMA', start: 0 }, tokens: 1681, accessToken: 'SECRET-1', ok: false });

it('thrown', () => price({ itemz: [] }));
it('compared', () => expect(attempt()).to.deep.equal({ data: 10 }));
it('compared by node:assert', () => assert.deepStrictEqual(attempt(), { data: 10 }));
it('exists', () => expect(error).to.not.exist);
it('listed', () => expect(attempt().errors).to.be.empty);
it('a field', () => expect(attempt()).to.not.have.property('errors'));
it('of another class', () => expect(error).to.be.instanceOf(RangeError));
it('its message', () => expect(error.message).to.equal('the cart is empty'));
it('in a page', () => request(app).get('/page').expect(200));
it('in place of a body', () => request(app).get('/page').expect('5'));
it('under a callback', () => request(app).get('/page').expect(({ text }) => JSON.parse(text)));
it('in JSON', () => request(app).get('/json').expect(200));
it('behind a status', async () => {
  const response = await request(app).get('/page');
  expect(response.status).to.equal(200);
});

it('no error', () => expect(1).to.equal(2));
it('a wanted error', () => expect({ error, count: 1 }).to.deep.equal({ error, count: 2 }));
it('an error far inside', () => expect({ last: { error } }).to.have.property('id'));
it('of another server', () => request(app).get('/far').expect(200));
it('a text body', () => request(app).get('/text').expect('ping'));

it('a callback', () => request(app).get('/text').expect(({ text }) => {
  expect(text).to.equal('ping');
}));
it('a helper', () => {
  same([1], [2]); // here
});
it('stubbed twice', () => sinon.stub(shop, 'price'));
it('swallowed', () => expect(attempt().data).to.equal(10));
it('swallowed, but for its message', () => expect({ said: attempt().errors[0].message }).to.deep.equal({}));
it('inherited', () => expect(Object.create({ verbose: 1 })).to.have.own.property('verbose2'));
it('tokens', () => expect(lex().ok).to.be.true);
it('internals', () => {
  throw Object.assign(new Error('no'), { name: 'AssertionError', _message: 'no', anyOne: false });
});`,
};

describe('the place of an Error', () => {
  let run;
  let traced;
  const shown = (title, { test } = run) => failureText(test(title).failure);

  before(async () => {
    const flags = [[], ['-O', 'trace=true', '--full-trace', '-g', 'thrown|swallowed']];
    [run, traced] = await Promise.all(
      flags.map((each) => project(FILES).lucid(['a.js', '-t', '0', ...each], { NODE_ENV: 'test' })),
    );
  });

  const withError = `thrown, compared, compared by node:assert, exists, listed, a field, of another class, its message,
    in a page, in place of a body, under a callback, in JSON, behind a status`;
  for (const title of withError.split(/,\s+/)) {
    it(`is known: ${title}`, () => {
      expect(run.test(title).failure.thrown).to.deep.equal({
        text: "TypeError: Cannot read properties of undefined (reading 'length')",
        location: { file: 'price.js', line: 2, column: 21 },
      });
      expect(shown(title)).to.include('price.js:2:21').and.include('cart.items is undefined');
      expect(run.test(title).failure.rerun).to.include('trace=true');
    });
  }

  for (const title of [
    'no error',
    'a wanted error',
    'an error far inside',
    'of another server',
    'a text body',
  ]) {
    it(`is absent: ${title}`, () => expect(run.test(title).failure).to.not.have.property('thrown'));
  }

  it('comes with the object that lacks the field, under trace', () => {
    expect(shown('thrown', traced)).to.match(/cart +\{ itemz: \[\] \} +\(it has itemz\)/);
  });

  it('is given for an error that the project caught, under trace', () => {
    expect(shown('swallowed', traced)).to.match(/thrown and caught: TypeError.*\n.*price\.js:2:21/);
    const quoted = 'swallowed, but for its message';
    expect(run.test(quoted).failure.rerun).to.include('trace=true');
    expect(traced.test(quoted).failure.thrown.location).to.include({ file: 'price.js', line: 2 });
    expect(shown('swallowed')).to.not.include('TypeError');
  });

  it("is the assertion's line, and the test's where a helper made it", () => {
    expect(shown('a callback')).to.match(/> 42 │ +expect\(text\)/);
    expect(shown('a helper')).to.match(/same\.js:2:[^]*> 45 │ same\(\[1\], \[2\]\); \/\/ here/);
  });

  it('keeps an appended stack under its heading', () => {
    expect(shown('stubbed twice')).to.match(/for original\n(?:.*sinon.*\n)*.*a\.js:15:/);
    expect(run.test('stubbed twice').failure.location.line).to.equal(47);
  });

  it('has no noise around it', () => {
    expect(run.stdout).to.not.match(/^ *----$|supertest\/lib|actual: \{\}|<head>|^ *anyOne/m);
    expect(shown('thrown', traced)).to.include('node_modules/mocha/').and.not.include('/dist/');
    expect(shown('inherited')).to.include('{ (inherited) verbose: 1 }');
    expect(shown('tokens')).to.include('COMMA').and.include('1681').and.not.include('SECRET');
  });

  it('is read from a stack in HTML, and not from other text', () => {
    const page = '<pre>Error: a &lt; b &amp;amp; c<br> &nbsp; &nbsp;at f (/a.js:1:2)</pre>';
    expect(errorInBody(page)).to.include({ name: 'Error', message: 'a < b &amp; c' });
    expect(errorInBody('Error: try again\nat noon')).to.equal(undefined);
  });
});

describe("the test's own line", () => {
  let run;
  before(async () => {
    run = await project({
      'a.js': `import { expect } from 'chai';
        const check = (n) => expect(n).to.equal(0);
        describe('after a hook', () => {
          beforeEach((done) => { setTimeout(() => done(), 1); });
          it('one', () => { check(1); });
          it('two', () => { check(1); });
        });
        const parse = () => JSON.parse('{');
        it('quotes', () => { try { parse(); } catch (error) {
          throw new Error('cannot load: ' + error.stack); } });`,
    }).lucid(['a.js']);
  });

  it('is not that of the hook whose done() started the test', () => {
    expect(run.stdout)
      .to.include("> 5 │ it('one'")
      .and.match(/ › two +a\.js:6\n/);
  });

  it('is not in a stack that the message quotes', () => {
    expect(run.test('quotes').failure.location.line).to.equal(10);
  });
});
