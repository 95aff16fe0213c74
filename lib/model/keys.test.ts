import { expect, it } from 'vitest'
import type { AccessKeyDetail } from './entities'
import { DEFAULT_KEY_LIMITS, filterKeys, findKeyId } from './keys'

const NOW = Date.parse('2030-01-01T00:00:00Z')
const ago = (days: number) => new Date(NOW - days * 86_400_000).toISOString()

function key(
  id: string,
  age: number,
  used?: number,
  more: Partial<AccessKeyDetail> = {},
  service = 's3',
): AccessKeyDetail {
  const value = used === undefined ? null : { at: ago(used), service, region: 'eu-west-1' }
  const description = { ok: true, value: '' } as const
  return {
    id,
    userName: id,
    status: 'Active',
    createdAt: ago(age),
    own: false,
    description,
    lastUse: { ok: true, value },
    ...more,
  }
}

it('tells age from disuse, and unknown from never', () => {
  const keys = [
    key('old-busy', 90, 0),
    key('young-idle', 89, 45),
    key('new-untouched', 44),
    key('only-tested', 50, 50, {}, 'sts'),
    key('unknown', 100, 0, { lastUse: { ok: false, problem: { kind: 'denied', message: '' } } }),
    key('off', 400, 300, { status: 'Inactive', userName: 'rotating' }),
    key('on', 1, 0, { userName: 'rotating' }),
    key('main', 10, 0, { userName: 'spare' }),
    key('spare', 5, 1, { status: 'Inactive' }),
  ]
  const { all, ...filters } = filterKeys(keys, DEFAULT_KEY_LIMITS, NOW)
  expect(Object.fromEntries(Object.entries(filters).map(([name, found]) => [name, found.map(({ id }) => id)]))).toEqual(
    {
      overdue: ['old-busy', 'unknown'],
      unused: ['young-idle', 'only-tested'],
      'never-used': ['new-untouched', 'only-tested'],
      inactive: ['off', 'spare'],
      'in-rotation': ['off', 'on'],
    },
  )
})

it.each([
  [' AKIAIOSFODNN7EXAMPLE\n', 'AKIAIOSFODNN7EXAMPLE'],
  ['akiaiosfodnn7example', 'AKIAIOSFODNN7EXAMPLE'],
  ['aws_access_key_id="AKIAIOSFODNN7EXAMPLE" secret=abc', 'AKIAIOSFODNN7EXAMPLE'],
  ['X-Amz-Credential=AKIAIOSFODNN7EXAMPLE/20300101/eu-west-1', 'AKIAIOSFODNN7EXAMPLE'],
  ['AKIAIOSFODNN7EXAMPL', undefined],
  ['AKIAIOSFODNN7EXAMPLEX', undefined],
])('finds the key id in %j', (text, id) => {
  expect(findKeyId(text)).toBe(id)
})
