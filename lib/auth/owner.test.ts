import { expect, it } from 'vitest'
import { cookieFor, refusalOf } from './owner'

const door = { host: '127.0.0.1', port: 4280, token: 'the-token' }
const cookie = cookieFor(door, 'the-token')!.split(';')[0]
const own = { host: '127.0.0.1:4280', origin: 'http://127.0.0.1:4280', cookie: `other=1; ${cookie}` }

it.each([
  [{}, 'write', undefined],
  [{ host: '[::1]:4280', origin: 'http://[::1]:4280' }, 'write', undefined],
  [{ host: '127.0.0.1:4281' }, 'page', 'foreign-host'],
  [{ host: '127.0.0.1.example.com:4280' }, 'page', 'foreign-host'],
  [{ host: '127.0.0.1' }, 'page', 'foreign-host'],
  [{ origin: 'null' }, 'write', 'foreign-origin'],
  [{ origin: 'http://127.0.0.1:3000' }, 'write', 'foreign-origin'],
  [{ 'sec-fetch-site': 'same-site' }, 'read', 'foreign-origin'],
  [{ 'sec-fetch-site': 'cross-site' }, 'page', undefined],
  [{ cookie: 'iamdeck-4280=the-token' }, 'read', 'signed-out'],
  [{ cookie: cookie.replace('4280', '4281') }, 'read', 'signed-out'],
] as const)('%j on a %s gives %s', (changed, intent, refusal) => {
  expect(refusalOf(door, new Headers({ ...own, ...changed }), intent)).toBe(refusal)
})

it('gives no cookie for a wrong token, and an earlier start’s cookie no longer works', () => {
  expect(cookieFor(door, '')).toBeUndefined()
  expect(refusalOf({ ...door, token: 'next-start' }, new Headers(own), 'read')).toBe('signed-out')
})
