import { listRequestsFor, readRequest, requestIdInput } from '@/lib/approvals/requests'
import { withSetStates } from '@/lib/approvals/set-states'
import { refuse } from '@/lib/model/problem'
import type { ApprovalRequest, RequestDetail } from '@/lib/model/requests'
import { NO_APPROVALS, readerOf } from '../approvals'
import { readContextOf } from '../store'
import { currentMember } from '../visitor'
import { defineRead } from './define'

export const requestReads = {
  /** Newest first. */
  requests: defineRead({}, async (connection): Promise<ApprovalRequest[]> => {
    const reader = readerOf(readContextOf(connection))
    return reader ? withSetStates(reader, await listRequestsFor(reader, currentMember.getStore())) : []
  }),
  request: defineRead(requestIdInput.shape, async (connection, { id }): Promise<RequestDetail> =>
    readRequest(readerOf(readContextOf(connection)) ?? refuse('missing', NO_APPROVALS), id, currentMember.getStore()),
  ),
}
