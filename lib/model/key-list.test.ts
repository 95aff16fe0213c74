import { expect, it } from 'vitest'
import { resolveRows, rowsOf, type UserKeys } from './key-list'

const reported = (day: number) =>
  ({ status: 'Active', createdAt: `2026-01-0${day}T00:00:00.000Z`, lastUse: { ok: true, value: null } }) as const
const live = (day: number, id: string) =>
  ({ ...reported(day), id, userName: 'ann', own: false, description: { ok: true, value: '' } }) as const
const ann = (source: UserKeys['source'], ...keys: UserKeys['keys']) => ({ name: 'ann', source, keys })

function resolved(...[rows, users]: Parameters<typeof resolveRows>) {
  const { keys, leftOut } = resolveRows(rows, users)
  return [...keys.map(({ id }) => id), ...leftOut.map(({ reason }) => reason)]
}

it('finds a reported key by when it was made, and not by its place', () => {
  const rows = rowsOf(ann('report', reported(1), reported(2)))
  expect(resolved(rows, [ann('live', live(2, 'B'), live(3, 'C'))])).toEqual(['B', 'It no longer exists.'])
})

it('takes keys of the same second only when both were chosen, or by id', () => {
  const rows = rowsOf(ann('report', reported(1), reported(1)))
  const now = ann('live', live(1, 'A'), live(1, 'B'))
  expect(resolved(rows, [now])).toEqual(['A', 'B'])
  expect(resolved(rows.slice(1), [now])).toEqual([expect.stringContaining('does not say which')])
  expect(resolved(rows.slice(1), [ann('live', live(1, 'A'))])).toEqual([expect.stringContaining('does not say which')])
  expect(resolved(rowsOf(now).slice(1), [now])).toEqual(['B'])
})

it('does not take an unread user’s key for a deleted one', () => {
  const unread = { ...ann('unread'), problem: { kind: 'denied', message: 'Not allowed.' } } as const
  expect(resolved(rowsOf(ann('report', reported(1))), [unread])).toEqual(['Not allowed.'])
})
