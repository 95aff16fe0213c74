import { expect, it } from 'vitest'
import type { KeyStatus } from './entities'
import { rotationOf } from './rotation'

const key = (id: string, year: number, status: KeyStatus = 'Active') => ({
  id,
  status,
  userName: 'a',
  createdAt: `${year}-01-01T00:00:00.000Z`,
})

it.each([
  ['create', [key('old', 2020)]],
  ['create', [key('old', 2020, 'Inactive')]],
  ['switch', [key('new', 2021), key('old', 2020)]],
  ['switch', [key('new', 2020), key('old', 2020)]],
  ['delete', [key('old', 2020, 'Inactive'), key('new', 2021)]],
  ['prepare', [key('old', 2020), key('older', 2019)]],
  ['prepare', [key('old', 2020), key('new', 2021, 'Inactive')]],
  ['prepare', [key('old', 2020, 'Inactive'), key('new', 2021, 'Inactive')]],
  ['done', [key('new', 2021)]],
])('is at %s with %j', (stage, keys) => {
  expect(rotationOf(keys, 'old').stage).toBe(stage)
})
