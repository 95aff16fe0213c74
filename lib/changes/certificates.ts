import { z } from 'zod'
import * as certificates from '@/lib/iam/certificates'
import { defineChange } from './change'
import { seenInput } from './inputs'
import { defineMove } from './move'
import { requireUnchanged } from './unchanged'

export const moveCertificate = defineMove('certificate', certificates.getCertificate, certificates.moveCertificate)

export const deleteCertificate = defineChange({
  kind: 'certificate.delete',
  input: z.object({ seen: seenInput }),
  target: ({ seen }) => ({ type: 'certificate', name: seen.name }),
  async plan(connection, { seen }) {
    requireUnchanged(seen, await certificates.getCertificate(connection, seen.name))
    return {
      summary: `Deleted certificate ${seen.name}`,
      apply: () => certificates.deleteCertificate(connection, seen.name),
    }
  },
})
