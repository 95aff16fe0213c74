'use server'

import * as certificates from '@/lib/changes/certificates'
import { guardedChange } from '@/lib/server/guard'

export const moveCertificate = guardedChange(certificates.moveCertificate)
export const deleteCertificate = guardedChange(certificates.deleteCertificate)
