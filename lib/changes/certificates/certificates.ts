import { z } from 'zod'
import { describePem, type CertificateFacts } from '@/lib/certificates/describe'
import { checkFiles, type Checked, type Report } from '@/lib/certificates/check'
import { findCertificateUses } from '@/lib/aws/certificate-users'
import * as certificates from '@/lib/aws/iam/certificates'
import { unlessMissing } from '@/lib/aws/connection/errors'
import { describeUnchecked, describeUse, type CertificateUses } from '@/lib/model/certificate-use'
import type { ServerCertificate } from '@/lib/model/entities'
import { refuse } from '@/lib/model/problem'
import { createdSince, noteFreeName, type FreeName } from '../engine/lost-replies'
import { defineChange, type Plan } from '../engine/change'
import { nameInput, parseInput, pathInput, seenOnly } from '../engine/inputs'
import { defineMove } from '../entities/move'
import type { ChangeContext, Done } from '../engine/context'
import { requireUnchanged } from '../engine/unchanged'

const filesInput = z.object({
  files: z.array(z.object({ name: z.string().max(512), base64: z.string() })),
  passphrase: z.string().max(1024, 'A passphrase has at most 1,024 characters.').optional(),
  withoutChain: z.boolean().optional(),
})

function check({ files, ...options }: z.output<typeof filesInput>): Checked {
  const decoded = files.map(({ name, base64 }) => ({ name, bytes: Buffer.from(base64, 'base64') }))
  return checkFiles(decoded, options)
}

/** What an upload sends. Refuses files that IAM would not take. */
function checkUpload(input: z.output<typeof filesInput>): NonNullable<Checked['bundle']> {
  const { report, bundle } = check(input)
  return bundle ?? refuse('invalid', report.problems.map(({ message }) => message).join(' '), 'Nothing was uploaded.')
}

/** The certificate that an upload would send, and then its chain. */
export function certificatesIn(input: z.output<typeof filesInput>): CertificateFacts[] {
  const { body, chain = '' } = checkUpload(input)
  return describePem(`${body}\n${chain}`).filter((facts) => facts !== null)
}

/** Says what an upload would send. It changes nothing, so it is not journalled, and the key stays behind. */
export async function previewUpload(_: ChangeContext, input: z.input<typeof filesInput>): Promise<Done<Report>> {
  return { summary: 'Checked certificate files', output: check(parseInput(filesInput, input)).report }
}

const withoutSpace = (pem: string): string => pem.replace(/\s/g, '')

export const uploadCertificate = defineChange({
  kind: 'certificate.upload',
  input: filesInput.extend({ name: nameInput('certificate'), path: pathInput('certificate') }),
  target: ({ name }) => ({ type: 'certificate', name }),
  hasSecret: true,
  sentence: ({ name }) => `Uploaded certificate ${name}`,
  async plan(connection, { name, path, ...input }): Promise<Plan<ServerCertificate, FreeName>> {
    const bundle = checkUpload(input)
    return {
      before: await noteFreeName(certificates.getCertificate(connection, name)),
      apply: () => certificates.uploadCertificate(connection, { name, path }, bundle),
    }
  },
  async isDone(connection, { name, path, ...input }, before) {
    const found = await createdSince(before, () => certificates.getCertificate(connection, name))
    return found && withoutSpace(found.output.body) === withoutSpace(check(input).bundle?.body ?? '') && found
  },
  after: ({ name, path }, { id }) => ({
    undo: { kind: 'certificate.delete', input: { seen: { id, name, path } }, confirm: name },
  }),
})

export const moveCertificate = defineMove('certificate', certificates.getCertificate, certificates.moveCertificate)

const FEW = 5

const listed = (places: string[]): string =>
  places.slice(0, FEW).join('; ') + (places.length > FEW ? `; and ${places.length - FEW} more` : '')

function requireUnused({ uses, unchecked }: CertificateUses, accepted: string[] | undefined): void {
  if (uses.length > 0) {
    const advice = 'Nothing was deleted. Replace, on the certificate’s page, has the command that switches each.'
    refuse('conflict', `The certificate is still in use: ${listed(uses.map(describeUse))}.`, advice)
  }
  const unaccepted = accepted ? unchecked.map(describeUnchecked).filter((place) => !accepted.includes(place)) : []
  if (unaccepted.length > 0)
    refuse(
      'changed',
      `These could not be checked: ${listed(unaccepted)}.`,
      'Nothing was deleted. Check again, then decide.',
    )
}

export const deleteCertificate = defineChange({
  kind: 'certificate.delete',
  input: seenOnly.extend({
    /** The places that may stay unchecked. Without it any may, so that deleting needs no permission beyond IAM. */
    acceptedUnchecked: z.array(z.string().max(256)).max(1000).optional(),
  }),
  target: ({ seen }) => ({ type: 'certificate', name: seen.name }),
  sentence: ({ seen }) => `Deleted certificate ${seen.name}`,
  async plan(connection, { seen, acceptedUnchecked }) {
    const before = await certificates.getCertificate(connection, seen.name)
    requireUnchanged(seen, before)
    requireUnused(await findCertificateUses(connection, before), acceptedUnchecked)
    return {
      before,
      apply: () => certificates.deleteCertificate(connection, seen.name),
    }
  },
  isDone: async (connection, { seen }) => !(await unlessMissing(certificates.getCertificate(connection, seen.name))),
})
