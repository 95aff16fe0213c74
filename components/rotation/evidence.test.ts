import { expect, it } from 'vitest'
import { newKeyVerdict, oldKeyVerdict } from './evidence'

const NOW = Date.parse('2030-01-31T00:00:00Z')
const ago = (minutes: number) => new Date(NOW - minutes * 60_000).toISOString()
const key = (age: number, used?: number, service = 's3') => ({
  createdAt: ago(age),
  lastUse: { ok: true as const, value: used === undefined ? null : { at: ago(used), service, region: 'eu-west-1' } },
})
const unknown = {
  createdAt: ago(60),
  lastUse: { ok: false as const, problem: { kind: 'denied' as const, message: '' } },
}

it('takes neither our own test nor an unknown for use of the new key', () => {
  const keys = [key(60), key(60, 59, 'sts'), unknown, key(60, 59), key(60, 20, 'sts')]
  expect(keys.map((newKey) => newKeyVerdict(newKey).good)).toEqual([false, false, false, true, true])
})

it.each([
  [key(99_999), true, 'The old key has never been used.'],
  [key(99_999, 14_400), true, 'The old key has gone quiet: it was last used 10 days ago.'],
  [key(99_999, 120), false, 'The old key was used 2 hours ago, before the new one was made.'],
  [key(99_999, 5), false, 'The old key was used 5 minutes ago, after the new one was made.'],
  [key(62, 61, 'sts'), false, 'The old key was used 1 hour ago, before the new one was made.'],
  [unknown, false, 'It is not known whether the old key is in use.'],
])('judges the old key %#', (oldKey, good, text) => {
  expect(oldKeyVerdict(oldKey, key(60), NOW)).toEqual({ good, text })
})
