import { expect } from 'chai';
import fc from 'fast-check';
import { commandWithoutSecrets, isSecretName, withoutSecrets } from '../../build/values/secrets.js';

describe('secrets', () => {
  it('are known by a word of their name', () => {
    const secret =
      'password dbPassword API_KEY x-api-key apikey accesstoken Set-Cookie Authorization AWSSecretKey sessionId';
    const plain = 'keyboard monkey author tokenizer passed passenger design session';
    expect(`${secret} ${plain}`.split(' ').filter(isSecretName)).to.deep.equal(secret.split(' '));
  });

  for (const [text, cleaned] of [
    [
      'https://ann:p@ss@example.test/a@b?page=2&token=abc#top',
      'https://(hidden)@example.test/a@b?page=2&token=(hidden)',
    ],
    ['/login?user[password]=abc&next=/home', '/login?user[password]=(hidden)&next=/home'],
    ['/go?to=https://example.test/?key=abc', '/go?to=https://example.test/?key=(hidden)'],
    [
      'deploy --token abc --force --api-key="a b" -v',
      'deploy --token (hidden) --force --api-key=(hidden) -v',
    ],
    ['DB_PASSWORD=abc node app.js', 'DB_PASSWORD=(hidden) node app.js'],
    ['curl -u ann:abc -H "Authorization: Basic YWJj" /a', 'curl -u (hidden) -H "Authorization: (hidden)" /a'],
    ['{"user":"ann","secret":"a\\"b","n":1}', '{"user":"ann","secret":(hidden),"n":1}'],
    ['mysql -h db -p"a b" shop; mkdir -p out', 'mysql -h db -p(hidden) shop; mkdir -p out'],
    ['<input value="a b" name="csrf_token"><b>7</b>', '<input value=(hidden) name="csrf_token"><b>7</b>'],
    ["<meta name='csrf-token' content='abc'>", "<meta name='csrf-token' content=(hidden)>"],
    ['<input name="city" value="Oslo">', '<input name="city" value="Oslo">'],
    [
      '<a:Password n="1"><![CDATA[a b]]></a:Password><id>7</id>',
      '<a:Password n="1">(hidden)</a:Password><id>7</id>',
    ],
    ['usage: <password> [options]', 'usage: <password> [options]'],
    ['got eyJhbGc.eyJzdWI.c2ln back', 'got (hidden) back'],
    ['GET http://127.0.0.1:8080/orders/7?sort=id', 'GET http://127.0.0.1:8080/orders/7?sort=id'],
  ]) {
    it(`are hidden in ${text}`, () => expect(withoutSecrets(text, [])).to.equal(cleaned));
  }

  it("are not announced by the name of an error's class", () => {
    expect(withoutSecrets('TokenExpiredError: jwt expired; tokenError: tiger', [])).to.equal(
      'TokenExpiredError: jwt expired; tokenError: (hidden)',
    );
  });

  for (const [words, cleaned] of [
    [['/bin/mysql', '-P3306', '-pa b', 'shop'], '/bin/mysql -P3306 -p(hidden) shop'],
    [['mysql', '-p', 'shop'], 'mysql -p shop'],
    [
      ['deploy', '--password', 'a b', '--api-key=c d', '-v'],
      'deploy --password (hidden) --api-key=(hidden) -v',
    ],
    [['env', 'DB_PASS=a b', 'curl', '-u', 'ann:c d'], 'env DB_PASS=(hidden) curl -u (hidden)'],
    [['sshpass', '-p', 'a b', 'ssh'], 'sshpass -p (hidden) ssh'],
    [['sh', '-c', 'mysqldump -pabc shop'], 'sh -c mysqldump -p(hidden) shop'],
    [['find', '.', '-print'], 'find . -print'],
  ]) {
    it(`are hidden in the command ${words.join(' ')}`, () =>
      expect(commandWithoutSecrets(words)).to.equal(cleaned));
  }

  it('never survive in a URL, whatever their characters', () => {
    const law = fc.property(fc.string(), (text) => {
      const url = new URL('https://ann@example.test/');
      url.password = `${text}MARK`;
      url.searchParams.set('access_token', `${text}MARK`);
      expect(withoutSecrets(url.href, [])).to.equal('https://(hidden)@example.test/?access_token=(hidden)');
    });
    fc.assert(law, { seed: 1 });
  });
});
