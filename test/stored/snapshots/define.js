// The files in __snapshots__ are what users have stored. They must match in every later release: never rewrite them.
import * as chai from 'chai';
import { snapshots } from 'mocha-lucid/chai';

chai.use(snapshots);

const snap = (title, ...values) => it(title, () => values.forEach((value) => chai.expect(value).to.matchSnapshot()));

export function define() {
  snap('outside a suite', 1);
  describe('suite', () => {
    snap('two', { list: [1, 'a "b" \\ `c` ${d}'], at: new Date(0) }, new Map([[/a\.b/, () => {}]]));
    snap('two', 'of an equal title');
    snap(' `odd\ntitle', 'a\r\nb');
    describe('inner', () => snap('10', '```\n<<<<<<< no conflict\n\n    # text', '', []));
  });
}
