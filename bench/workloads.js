const range = 'const range = (length, item) => Array.from({ length }, (_, index) => item(index));';
const rows = `${range} const rows = (count, stock = 'full') => range(count, (id) => ({ id, name: 'item ' + id, stock }));`;

const passing = (
  count,
) => `for (let suite = 0; suite < ${count / 100}; suite++) describe('suite ' + suite, () => {
  for (let n = 0; n < 100; n++) it('test ' + n, () => {
    same(n, n); same('a' + n, 'a' + n); same(n >= 0, true); equal([n], [n]); equal({ n }, { n });
  });
});`;

const large = (title, test) => ({
  title: `large: ${title}`,
  fails: true,
  body: `${rows} it('large', () => { ${test} });`,
});

export const WORKLOADS = [
  { title: 'start-up: one passing test', rounds: 41, body: "it('one', () => { same(1, 1); });" },
  { title: '10,000 tests of 5 assertions', body: passing(10_000) },
  {
    title: '10,000 async tests of 20 awaits',
    body: "for (let n = 0; n < 10_000; n++) it('test ' + n, async () => { for (let step = 0; step < 20; step++) await step; same(n, n); });",
  },
  {
    title: 'a test that prints 200,000 lines',
    body: "it('prints', () => { for (let n = 0; n < 200_000; n++) console.log('line', n); same(1, 1); });",
  },
  { title: '100,000 tests of 5 assertions', rounds: 5, body: passing(100_000) },
  {
    title: '1,000 failing comparisons of 20 records',
    fails: true,
    body: `${rows} for (let n = 0; n < 1000; n++) it('test ' + n, () => { equal(rows(20).with(n % 20, { id: n % 20, name: 'item ' + (n % 20), stock: n }), rows(20)); });`,
  },
  {
    title: '1,000 failing booleans',
    fails: true,
    body: "const order = { total: 1247, limit: 903 }; for (let n = 0; n < 1000; n++) it('test ' + n, () => { expect(order.total + n <= order.limit).TRUE; });",
  },
  {
    title: 'polling: a test that catches 10,000 failures',
    body: "it('polls', () => { for (let n = 0; n <= 10_000; n++) { try { expect(n > 9999).TRUE; } catch {} } });",
  },
  {
    title: 'polling: the same test, which reads each stack',
    body: "it('polls', () => { for (let n = 0; n <= 10_000; n++) { try { expect(n > 9999).TRUE; } catch (error) { error.stack; } } });",
  },
  large(
    'one field in 200,000 rows',
    "const all = rows(200_000); all[150_000].stock = 'empty'; equal(all, rows(200_000));",
  ),
  large('each of 20,000 rows', "equal(rows(20_000, 'empty'), rows(20_000));"),
  large('50,000 numbers reversed', 'equal(range(50_000, (n) => 49_999 - n), range(50_000, (n) => n));'),
  large(
    'two unrelated texts of 20,000 lines',
    "const text = (word) => range(20_000, (n) => word + ' ' + ((n * 7919) % 10_007)).join('\\n'); same(text('north'), text('south'));",
  ),
  {
    ...large(
      'one byte of a 5 MB buffer',
      'equal(Buffer.alloc(5e6).fill(1, 4e6, 4e6 + 1), Buffer.alloc(5e6));',
    ),
    rounds: 5,
  },
  large(
    'an error that holds 2^40 paths',
    "throw Object.assign(new Error('down'), { request: range(40, () => 0).reduce((below) => ({ left: below, right: below }), {}) });",
  ),
  {
    title: '2 million awaits',
    body: "for (let n = 0; n < 200; n++) it('test ' + n, async () => { for (let step = 0; step < 10_000; step++) await step; same(n, n); });",
  },
];
