import type { Condition, Statement } from '@/lib/policy'

/**
 * Rows live apart from the statement, which has no place for one that is still blank, and which pools two that
 * share an operator and a key.
 */
export interface ConditionRow extends Condition {
  readonly id: number
}

export function rowsOf(statement: Statement): ConditionRow[] {
  return statement.conditions.map((condition, id) => ({ ...condition, id }))
}

export function blankRow(rows: readonly ConditionRow[]): ConditionRow {
  return { id: (rows.at(-1)?.id ?? -1) + 1, operator: 'StringEquals', key: '', values: [] }
}

export function withRows(statement: Statement, rows: readonly ConditionRow[]): Statement {
  return statement.copy((draft) => draft.conditions(rows.filter(({ key, values }) => key !== '' || values.length > 0)))
}

export function hasTwin(row: ConditionRow, rows: readonly ConditionRow[]): boolean {
  return (
    row.key !== '' &&
    rows.some(({ id, operator, key }) => id !== row.id && operator === row.operator && key === row.key)
  )
}
