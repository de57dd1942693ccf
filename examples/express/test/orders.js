import { once } from 'node:events';
import { use } from 'chai';
import http, { request } from 'chai-http';
import spies from 'chai-spies';
import { createApp } from '../src/app.js';

use(http);
const { expect, spy } = use(spies);

describe('orders', () => {
  let server, url, mailer;

  beforeEach(async () => {
    mailer = { send: spy() };
    server = createApp(mailer).listen(0, '127.0.0.1');
    await once(server, 'listening');
    url = `http://127.0.0.1:${server.address().port}`;
  });

  afterEach((done) => void server.close(done));

  it('places an order and sends a mail', async () => {
    const response = await request.execute(url).post('/orders').send({ item: 'tea' });
    expect(response).to.have.status(201);
    expect(response.body).to.deep.equal({ id: 1, item: 'tea' });
    expect(mailer.send).to.have.been.called.once.with('Order 1 is placed');
  });

  it('refuses an order without an item', (done) => {
    expect.assertions(2);
    request
      .execute(url)
      .post('/orders')
      .send({})
      .end((error, response) => {
        expect(response).to.have.status(400);
        expect(mailer.send).not.to.have.been.called();
        done(error);
      });
  });
});
