import type { Connection } from '@/lib/aws/connection/connection'
import { refuse } from '@/lib/model/problem'
import { accessReads } from './access'
import { accountReads } from './account'
import { activityReads } from './activity'
import { auditReads } from './audit'
import { certificateReads } from './certificates'
import { compareReads } from './compare'
import type { Read } from './define'
import { evidenceReads } from './evidence'
import { groupReads } from './groups'
import { keyReads } from './keys'
import { leakReads } from './leak'
import { listFactReads } from './list-facts'
import { paletteReads } from './palette'
import { pathReads } from './paths'
import { policyReads } from './policies'
import { previewReads } from './preview'
import { removalReads } from './removal'
import { requestReads } from './requests'
import { roleReads } from './roles'
import { rotationReads } from './rotation'
import { rowReads } from './rows'
import { setReads } from './sets'
import { tightenReads } from './tighten'
import { usageReads } from './usage'
import { userReads } from './users'

/** Each is served at `/api/ACCOUNT/NAME`, with its input in the query string or in a POST's JSON body. */
const reads = {
  ...accessReads,
  ...accountReads,
  ...activityReads,
  ...rotationReads,
  ...requestReads,
  ...setReads,
  ...auditReads,
  ...evidenceReads,
  ...usageReads,
  ...tightenReads,
  ...userReads,
  ...keyReads,
  ...leakReads,
  ...listFactReads,
  ...groupReads,
  ...roleReads,
  ...removalReads,
  ...rowReads,
  ...policyReads,
  ...previewReads,
  ...pathReads,
  ...certificateReads,
  ...compareReads,
  ...paletteReads,
}

export type ReadName = keyof typeof reads
export type ReadInput<Name extends ReadName> = Parameters<(typeof reads)[Name]['run']>[1]
export type ReadOutput<Name extends ReadName> = Awaited<ReturnType<(typeof reads)[Name]['run']>>

export const isRead = (name: string): name is ReadName => Object.hasOwn(reads, name)

export function runRead(connection: Connection, name: string, input: unknown): Promise<unknown> {
  if (!isRead(name)) refuse('missing', 'The console has no such data.')
  return (reads[name] as Read<unknown, unknown>).run(connection, input)
}
