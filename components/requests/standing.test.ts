import { expect, it } from 'vitest'
import { askedBefore, shelfOf } from './standing'
import { describeTarget, titleOf, whatComesNext } from './wording'

it.each([
  ['pending', 'bo', 'administrator', 'waiting'],
  ['pending', 'Ann', 'administrator', 'yours'],
  ['pending', 'bo', 'key-operator', 'others'],
  ['pending', 'bo', 'viewer', 'others'],
  ['approved', 'ann', 'viewer', 'waiting'],
  ['approved', 'bo', 'administrator', 'others'],
  ['declined', 'ann', 'viewer', 'decided'],
  ['expired', 'bo', 'administrator', 'decided'],
] as const)('puts ann’s %s request, for %s as %s, under %s', (status, member, role, shelf) => {
  expect(shelfOf({ status, requester: 'ann' }, { member, rights: { role, paths: [] } })).toBe(shelf)
})

it('goes by the server’s word on whose request it is, whatever the names', () => {
  const shelf = (status: 'pending' | 'approved', member: string, isOwn: boolean) =>
    shelfOf({ status, requester: 'ann', isOwn }, { member, rights: { role: 'administrator', paths: [] } })
  expect([shelf('pending', 'ann.new', true), shelf('approved', 'ann.new', true)]).toEqual(['yours', 'waiting'])
  expect([shelf('pending', 'ann', false), shelf('approved', 'ann', false)]).toEqual(['others', 'others'])
})

it('finds only one’s own open request for the very same change', () => {
  const ann = { member: 'Ann', rights: { role: 'viewer' as const, paths: [] } }
  const same = { status: 'pending', requester: 'ann', subject: { undoOf: 'a' } } as const
  const others = [
    { ...same, status: 'declined' as const },
    { ...same, requester: 'bo' },
    { ...same, subject: { undoOf: 'b' } },
  ]
  expect(askedBefore(others, { undoOf: 'a' }, ann)).toBeUndefined()
  expect(askedBefore([...others, same], { undoOf: 'a' }, ann)).toBe(same)
})

it('words a request for whoever reads it', () => {
  const target = { type: 'certificate', name: 'www' } as const
  const summary = 'Uploaded certificate www, with the SHA-256 fingerprint 51:EA'
  expect(titleOf({ summary, target, supply: 'certificate' })).toBe('Upload certificate www')
  expect(describeTarget({ type: 'account', name: 'several' })).toBe('several entities')

  const approved = { status: 'approved', requester: 'ann', isCollected: true } as const
  expect(whatComesNext(approved, false)).toBe('Nothing is made until ann collects it.')
  expect(whatComesNext(approved, true)).toBe('Collecting makes it, and shows you its secret once.')
  const obstacle = { kind: 'missing', message: 'The user is gone.' } as const
  expect(whatComesNext({ ...approved, status: 'pending', obstacle }, false)).toContain('It cannot be approved')
})
