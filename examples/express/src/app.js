import express from 'express';

export function createApp(mailer) {
  const orders = [];
  return express()
    .use(express.json())
    .get('/orders', (_request, response) => response.json(orders))
    .post('/orders', (request, response) => {
      if (!request.body?.item) return response.status(400).json({ error: 'item is required' });
      const order = { id: orders.length + 1, item: request.body.item };
      orders.push(order);
      mailer.send(`Order ${order.id} is placed`);
      return response.status(201).json(order);
    });
}
