import type { ReadRequest } from '@/lib/aws/connection/account-memory'
import { ASKED_AT_HEADER, FOLLOWING_HEADER, ROWS_SEEN_HEADER } from '@/lib/model/freshness'
import type { RawHeaders } from './direct-reads'

function numberIn(headers: RawHeaders, name: string): number | undefined {
  const text = headers.get(name) ?? ''
  return /^\d{1,15}$/.test(text) ? Number(text) : undefined
}

/** How a request wants its lists: whole, or in parts as they arrive. */
export function readRequestOf(headers: RawHeaders): ReadRequest {
  const now = Date.now()
  const askedAt = Math.min(now, numberIn(headers, ASKED_AT_HEADER) ?? now)
  const isFollowing = headers.get(FOLLOWING_HEADER) ? true : undefined
  return { askedAt, readAt: now, rowsSeen: numberIn(headers, ROWS_SEEN_HEADER), isFollowing }
}
