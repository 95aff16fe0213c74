import { nameInput } from '@/lib/changes/inputs'
import { getCertificate, listCertificates } from '@/lib/iam/certificates'
import { defineRead } from './define'

export const certificateReads = {
  certificates: defineRead({}, listCertificates),
  certificate: defineRead({ name: nameInput('certificate') }, (connection, { name }) =>
    getCertificate(connection, name),
  ),
}
