import fs from 'node:fs';
import http from 'node:http';
import { expect } from 'chai';
import { browserProject, KARMA, WEB_TEST_RUNNER } from '../support/runners.js';

const map = {
  version: 3,
  names: [],
  sources: ['src/a.ts', 'src/helper.ts', '../outside.js', 'link.js', '.env'],
};
const FILES = {
  'outside.js': 'CANARY',
  'elsewhere/a.js.md': 'CANARY',
  'app/package.json': '{}',
  'app/.env': 'CANARY',
  'app/config.js': 'CANARY',
  'app/src/a.ts': 'source',
  'app/src/helper.ts': 'helper',
  'app/src/__snapshots__/a.ts.md': 'stored',
  'app/a.js': `1;\n2;\n3;\n4;\n5;\n//# sourceMappingURL=data:application/json,${encodeURIComponent(
    JSON.stringify({ ...map, mappings: 'AAAA;ACAA;ACAA;ACAA;ACAA' }),
  )}`,
};
const LUCID = `{ snapshotFormat: { serialize: String, deserialize: () => 'CANARY' } }`;

const RUNNERS = {
  Karma: {
    base: '/k/base',
    folder: '/k',
    args: [KARMA, 'start', 'karma.conf.cjs'],
    files: {
      'app/karma.conf.cjs': `module.exports = (config) => config.set({ files: ['a.js'], urlRoot: '/k/', port: PORT,
        plugins: [require('karma-mocha'), require('mocha-lucid/karma')], frameworks: ['mocha-lucid', 'mocha'],
        reporters: ['mocha-lucid'], listenAddress: '127.0.0.1', hostname: 'ci.example', autoWatch: false, lucid: ${LUCID},
        upstreamProxy: { hostname: 'proxy.example', port: 8443 } });`,
    },
  },
  'Web Test Runner': {
    base: '',
    folder: '',
    args: [WEB_TEST_RUNNER],
    files: {
      'app/web-test-runner.config.mjs': `import { withLucid } from 'mocha-lucid/web-test-runner';
        export default withLucid({ files: 'a.js', manual: true, hostname: '127.0.0.1', port: PORT }, ${LUCID});`,
    },
  },
};

async function freePort() {
  const server = http.createServer();
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

for (const [name, { base, folder, args, files }] of Object.entries(RUNNERS)) {
  describe(`what a client of ${name} can ask`, () => {
    let app, server, port;

    const open = (headers) =>
      http.request({
        host: '127.0.0.1',
        port,
        method: 'POST',
        path: `${folder}/__mocha-lucid__/ask`,
        headers: { 'content-type': 'application/json', ...headers },
      });
    const post = (message, headers) =>
      new Promise((resolve, reject) => {
        open(headers)
          .on('error', reject)
          .on('response', async (reply) => resolve(JSON.parse(Buffer.concat(await reply.toArray()))))
          .end(JSON.stringify(message));
      });
    const ask = (question, ...given) => post({ question, args: given });

    before(async () => {
      port = await freePort();
      const [[file, text]] = Object.entries(files);
      app = browserProject({ ...FILES, [file]: text.replace('PORT', port) });
      fs.symlinkSync(app.path('outside.js'), app.path('app/link.js'));
      fs.symlinkSync(app.path('elsewhere'), app.path('app/__snapshots__'), 'junction');
      const launcher = `process.chdir('app'); process.argv.splice(1, 0, ...${JSON.stringify(args)}); import(url.pathToFileURL(process.argv[1]))`;
      server = app.start(process.execPath, ['-e', launcher]);
      await server.printed(new RegExp(`:${port}`));
      await (await fetch(`http://127.0.0.1:${port}${base}/a.js`)).text();
    });
    after(() => {
      server.child.kill('SIGKILL');
      return server.ended;
    });

    it('reads served files, their sources and snapshots, and nothing that a frame or a link leads to', async () => {
      const hidden = ['.env', 'config.js', 'link.js', '../outside.js', '__snapshots__/a.js.md'];
      const origin = `http://127.0.0.1:${port}${base}`;
      await ask('places', [
        ...[1, 3, 4, 5].map((line) => `${origin}/a.js:${line}:1`),
        ...hidden.flatMap((file) =>
          [app.path(`app/${file}`), `webpack://app/${file}`, `${origin}/${file}`].map((url) => `${url}:1:1`),
        ),
      ]);
      for (const file of ['a.js', 'src/a.ts', 'src/helper.ts', 'src/__snapshots__/a.ts.md'])
        expect(await ask('read', file, 1), file).to.have.keys('answer');
      for (const file of hidden) {
        expect((await ask('read', file, 1)).error, file).to.include('may read only');
        expect((await ask('script', app.path(`app/${file}`))).answer, file).to.equal('');
        expect((await ask('stat', file)).answer?.size ?? 0, file).to.equal(0);
      }
      expect(await ask('stat', 'link.js')).to.deep.equal({});
      expect(await ask('deserialize', 'made up')).to.have.keys('error');
      expect(await ask('deserialize', 'stored')).to.have.keys('answer');
    });

    it("answers the server's own pages alone", async () => {
      const isKarma = name === 'Karma';
      for (const [headers, isAnswered] of [
        [{ host: 'localhost:1', origin: 'http://localhost:1' }, true],
        [{ host: '[::1]:1', origin: 'http://[::1]:1' }, true],
        [{ host: 'ci.example:1', origin: 'http://ci.example:1' }, isKarma],
        [{ origin: 'https://proxy.example:8443' }, isKarma],
        [{ origin: 'http://localhost:1', 'sec-fetch-site': 'same-origin' }, true],
        [{ host: 'other.example', origin: 'http://other.example', 'sec-fetch-site': 'same-origin' }, false],
        [{ origin: 'http://other.example' }, false],
        [{ origin: 'http://localhost:1' }, false],
        [{ origin: 'null' }, false],
      ]) {
        const reply = await post({ question: 'settings' }, headers);
        expect(reply, JSON.stringify(headers)).to.have.keys(isAnswered ? 'answer' : 'error');
      }
    });

    it('ends a message that outgrows the limit without declaring its length', async () => {
      const [request, megabyte] = [open().on('error', () => {}), Buffer.alloc(2 ** 20, ' ')];
      const closed = new Promise((resolve) => request.on('close', resolve).on('response', resolve));
      const write = () => new Promise((resolve) => request.write(megabyte, (error) => resolve(!error)));
      let sent = 0;
      while (sent < 400 && (await Promise.race([write(), closed])) === true) sent++;
      request.destroy();
      expect(sent).to.be.within(256, 399);
      expect(await ask('settings')).to.have.keys('answer');
    });
  });
}
