import { project, spec } from '../support/project.js';

/** A spec with the snapshot matchers. Its own text starts on line 4. */
export const snapSpec = (body) =>
  spec(`import { snapshots } from 'mocha-lucid/chai'; chai.use(snapshots);
const snap = (title, ...values) => it(title, () => { for (const value of values) expect(value).to.matchSnapshot(); });
${body}`);

export const withSpec = (body, more) => project({ 'a.js': snapSpec(body), ...more });

/** The figures of a run's snapshot summary that are not zero. */
export const counts = ({ report: { snapshots } }) =>
  Object.fromEntries(
    Object.entries({ ...snapshots, obsolete: snapshots.obsolete.length, notes: 0 }).filter(([, n]) => n > 0),
  );
