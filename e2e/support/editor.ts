import type { Locator, Page } from '@playwright/test'
import { button } from './account'

export const group = (within: Page | Locator, name: string) => within.getByRole('group', { name, exact: true })

/** Types into a combobox, and clicks the suggestion that begins with `value`. */
export async function pick(within: Locator, label: string, query: string, value: string) {
  await within.getByRole('combobox', { name: label, exact: true }).fill(query)
  await within
    .getByRole('option')
    .filter({ has: within.page().getByText(value, { exact: true }) })
    .click()
}

/** Adds an action by searching for its service and name as words. */
export const pickAction = (statement: Locator, id: string) => pick(statement, 'Add action', id.replace(':', ' '), id)

/** Fills in the ARN form of a type such as `s3 bucket`. A part that is `*` gets its Any box ticked. */
export async function buildArn(statement: Locator, type: string, parts: Record<string, string>) {
  await button(statement, type).click()
  const form = group(statement, 'ARN form')
  for (const [label, value] of Object.entries(parts)) {
    if (value === '*') await form.getByRole('checkbox', { name: `Any ${label}` }).check()
    else await form.getByRole('combobox', { name: label, exact: true }).fill(value)
  }
  await button(form, 'Add ARN').click()
}

/** Adds a row with a suggested key, and gives the row. */
export async function addCondition(statement: Locator, key: string) {
  await button(statement, 'Add condition').click()
  const rows = statement.getByRole('group', { name: /^Condition \d+$/ })
  const row = rows.nth((await rows.count()) - 1)
  await pick(row, 'Condition key', key.split(':')[1], key)
  return row
}

export async function enter(input: Locator, ...values: string[]) {
  for (const value of values) {
    await input.fill(value)
    await input.press('Enter')
  }
}
