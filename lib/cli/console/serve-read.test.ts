import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, it, onTestFinished } from 'vitest'
import { directReads } from '@/lib/server/direct-reads'
import { serveRead } from './serve-read'

const LEFT_TO_NEXT = 418

it('hands a read to the route’s handler, and leaves all else to Next', async () => {
  const server = createServer(async (request, response) => {
    if (!(await serveRead(request, response))) response.writeHead(LEFT_TO_NEXT).end()
  })
  onTestFinished(() => server.close().closeAllConnections())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const ask = (path, init) => fetch(`http://127.0.0.1:${server.address().port}/api/${path}`, init)
  expect((await ask('a/user')).status).toBe(LEFT_TO_NEXT)

  directReads.answer = (headers, account, name, input) =>
    name === 'user' ? Promise.resolve({ status: 404, body: [headers.get('Cookie'), account, input] }) : undefined
  const cases = [
    ['é+ ?', 'gzip', null],
    ['é'.repeat(1000), 'gzip, br', 'gzip'],
    ['é'.repeat(1000), 'identity', null],
  ]
  for (const [name, accepted, encoding] of cases) {
    const headers = { cookie: 'c=1', 'accept-encoding': accepted }
    const reply = await ask(`a%2Fb/user?${new URLSearchParams({ name })}`, { headers })
    expect([reply.status, await reply.json()]).toEqual([404, ['c=1', 'a%2Fb', { name }]])
    expect(reply.headers.get('content-encoding')).toBe(encoding)
    expect(Object.fromEntries(reply.headers)).toMatchObject({
      'cache-control': 'no-store',
      'content-type': 'application/json',
      'x-content-type-options': 'nosniff',
    })
  }
  for (const reply of [await ask('a/other'), await ask('a/user/more'), await ask('a/user', { method: 'POST' })])
    expect(reply.status).toBe(LEFT_TO_NEXT)
})
