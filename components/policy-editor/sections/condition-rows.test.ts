import { expect, it } from 'vitest'
import { Statement } from '@/lib/policy'
import { blankRow, conditionsOf, hasTwin, rowsOf, type ConditionRow } from './condition-rows'

const statement = Statement.builder().effect('Allow').addCondition('StringEquals', 'team', 'red').build()
const withRows = (from: Statement, rows: ConditionRow[]) => from.copy((draft) => draft.conditions(conditionsOf(rows)))
const [first] = rowsOf(statement.conditions)
const second = blankRow([first])

it('writes nothing for a blank row, but keeps values that have no key yet', () => {
  expect(withRows(statement, [first, second]).equals(statement)).toBe(true)
  expect(withRows(statement, [{ ...second, values: ['a'] }]).conditions).toEqual([
    { operator: 'StringEquals', key: '', values: ['a'] },
  ])
})

it('pools two rows with one operator and key, and parts them again', () => {
  const twin = { ...second, key: 'team', values: ['blue'] }
  const pooled = withRows(statement, [first, twin])
  expect(hasTwin(first, [first, twin])).toBe(true)
  expect(pooled.conditions.map(({ values }) => values)).toEqual([['red', 'blue']])
  expect(withRows(pooled, [first, { ...twin, key: 'teams' }]).conditions.map(({ values }) => values)).toEqual([
    ['red'],
    ['blue'],
  ])
})
