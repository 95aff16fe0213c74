import type { Condition } from '@/lib/policy'

/**
 * Rows live apart from the statement, which has no place for one that is still blank, and which pools two that
 * share an operator and a key.
 */
export interface ConditionRow extends Condition {
  readonly id: number
  /** Nobody has chosen its operator yet, so the operator follows the key. */
  readonly fresh?: boolean
}

export function rowsOf(conditions: readonly Condition[]): ConditionRow[] {
  return conditions.map((condition, id) => ({ ...condition, id }))
}

export function blankRow(rows: readonly ConditionRow[]): ConditionRow {
  return { id: (rows.at(-1)?.id ?? -1) + 1, operator: 'StringEquals', key: '', values: [], fresh: true }
}

export function conditionsOf(rows: readonly ConditionRow[]): Condition[] {
  return rows.filter(({ key, values }) => key !== '' || values.length > 0)
}

export function hasTwin(row: ConditionRow, rows: readonly ConditionRow[]): boolean {
  return (
    row.key !== '' &&
    rows.some(({ id, operator, key }) => id !== row.id && operator === row.operator && key === row.key)
  )
}
