import { z } from 'zod'
import { getAuditFacts } from '@/lib/iam/audit-facts'
import { audit } from '@/lib/insights/findings'
import { keyAges } from '@/lib/insights/findings/key-ages'
import { FINDING_CODES } from '@/lib/model/audit'
import { Paths } from '@/lib/model/paths'
import { defineRead } from './define'

/** Of each kind. A large account has thousands, which `findings` gives on demand. */
const FIRST_FINDINGS = 50

export const auditReads = {
  overview: defineRead({}, async (connection) => {
    const facts = await getAuditFacts(connection)
    const { findings, ...rest } = await audit(facts, new Paths(connection.settings.slug))
    const kinds = FINDING_CODES.map((code) => {
      const all = findings.filter((finding) => finding.code === code)
      return { code, total: all.length, first: all.slice(0, FIRST_FINDINGS) }
    })
    return {
      ...rest,
      kinds: kinds.filter(({ total }) => total > 0),
      keyAges: facts.credentials.ok ? keyAges(facts.credentials.value, Date.parse(facts.readAt)) : undefined,
      summary: facts.summary,
    }
  }),

  findings: defineRead({ code: z.enum(FINDING_CODES) }, async (connection, { code }) => {
    const { findings } = await audit(await getAuditFacts(connection), new Paths(connection.settings.slug))
    return findings.filter((finding) => finding.code === code)
  }),
}
