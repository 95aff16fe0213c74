import fc from 'fast-check'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { SealedCookie, sessionCookie } from './cookies'
import { rightsOf, sessionNameOf } from './rights'
import { sessionIn } from './session'

afterEach(() => vi.useRealTimers())

describe('the session cookie', () => {
  const team = { url: 'https://iam.example.com', sessionSecret: 's'.repeat(32) }
  const member = { name: 'sample@example.com', groups: ['platform'] }
  const sent = (header) => `other=1; ${header.split(';')[0]}`

  it('is opaque, tied to its host, and readable until it expires', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const header = await sessionCookie(team).set(member, 60)
    expect(header).toMatch(/^__Host-iamdeck-session=[\w.-]+; Path=\/; HttpOnly; SameSite=Lax; Secure; Max-Age=60$/)
    expect(
      header
        .split('.')
        .map((part) => Buffer.from(part, 'base64url').toString())
        .join(),
    ).not.toContain('sample')
    expect(await sessionCookie(team).read(sent(header))).toEqual(member)
    vi.advanceTimersByTime(60_000)
    expect(await sessionCookie(team).read(sent(header))).toBeUndefined()
  })

  it('is decrypted once, and still expires and belongs to one deployment', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const cookie = sent(await sessionCookie(team).set(member, 60))
    const session = await sessionIn(team, cookie)
    expect(session).toMatchObject(member)
    expect(await sessionIn(team, `balancer=2; ${cookie}`)).toBe(session)
    expect(await sessionIn({ ...team, sessionSecret: 't'.repeat(32) }, cookie)).toBeUndefined()
    vi.advanceTimersByTime(60_000)
    expect(await sessionIn(team, cookie)).toBeUndefined()
  })

  it('is nothing with another secret, deployment or purpose, or once altered', async () => {
    const cookie = sent(await sessionCookie(team).set(member, 60))
    expect(await sessionCookie({ ...team, sessionSecret: 't'.repeat(32) }).read(cookie)).toBeUndefined()
    expect(await sessionCookie({ ...team, url: 'https://other.example.com' }).read(cookie)).toBeUndefined()
    expect(await sessionCookie(team).read(cookie.slice(0, -4))).toBeUndefined()
    const attempt = await new SealedCookie(team, 'attempt').set(member, 60)
    expect(await sessionCookie(team).read(sent(attempt).replace('attempt', 'session'))).toBeUndefined()
  })
})

it('gives the most that any group has in the account, and nothing without a match', () => {
  const access = [
    { group: 'a', role: 'viewer' },
    { group: 'b', role: 'key-operator', path: '/ci/' },
    { group: 'c', role: 'key-operator', path: '/batch/' },
    { group: 'd', role: 'administrator' },
  ]
  const rights = (groups, account = 'one') =>
    rightsOf({ accounts: [{ name: 'one', access }] }, { name: 'n', groups }, account)
  expect(rights(['a', 'b', 'c'])).toEqual({ role: 'key-operator', paths: ['/ci/', '/batch/'] })
  expect(rights(['d', 'a'])?.role).toBe('administrator')
  expect([rights(['D']), rights([]), rights(['d'], 'two')]).toEqual([undefined, undefined, undefined])
})

it('makes of any name one that STS takes, and keeps people apart', () => {
  expect(sessionNameOf('sample+a@example.com')).toBe('sample+a@example.com')
  const name = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ minLength: 60, maxLength: 70 }))
  fc.assert(
    fc.property(name, (text) => {
      expect(sessionNameOf(text)).toMatch(/^[\w+=,.@-]{2,64}$/)
      expect(sessionNameOf(`${text}é`)).not.toBe(sessionNameOf(`${text}è`))
    }),
  )
})
