import * as certificates from '@/lib/iam/certificates'
import { defineChange } from './change'
import { seenOnly } from './inputs'
import { defineMove } from './move'
import { requireUnchanged } from './unchanged'

export const moveCertificate = defineMove('certificate', certificates.getCertificate, certificates.moveCertificate)

export const deleteCertificate = defineChange({
  kind: 'certificate.delete',
  input: seenOnly,
  target: ({ seen }) => ({ type: 'certificate', name: seen.name }),
  async plan(connection, { seen }) {
    const before = await certificates.getCertificate(connection, seen.name)
    requireUnchanged(seen, before)
    return {
      summary: `Deleted certificate ${seen.name}`,
      before,
      apply: () => certificates.deleteCertificate(connection, seen.name),
    }
  },
})
