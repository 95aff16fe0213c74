import { getAccountAlias, getAccountSummary } from '@/lib/iam/account'
import { attempt } from '@/lib/iam/errors'
import { defineRead } from './define'

export const accountReads = {
  identity: defineRead({}, async (connection) => {
    const identity = await connection.identity()
    // The alias is only a label, so an operator who may not read it still gets in.
    const alias = await attempt(getAccountAlias(connection))
    return { ...identity, alias: alias.ok ? alias.value : undefined }
  }),
  /** Drops what is kept of the account, so that the next reads go to IAM. */
  refresh: defineRead({}, async ({ memory }) => memory.refresh()),
  summary: defineRead({}, getAccountSummary),
}
