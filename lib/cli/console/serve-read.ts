import type { IncomingMessage, ServerResponse } from 'node:http'
import { promisify } from 'node:util'
import { constants, gzip } from 'node:zlib'
import { SECURITY_HEADERS } from '@/lib/auth/security-headers'
import { directReads } from '@/lib/server/direct-reads'
import { acceptsGzip, rawHeadersOf } from './request-headers'

const READ = /^\/api\/([^/?]+)\/([a-z-]+)(?:\?(.*))?$/
/** A shorter reply fits one packet as it is. */
const COMPRESSED_FROM = 1000

const HEADERS = {
  ...SECURITY_HEADERS,
  'Content-Security-Policy': "default-src 'none'; frame-ancestors 'none'",
  'Content-Type': 'application/json',
  'Cache-Control': 'no-store',
  Vary: 'Accept-Encoding',
}

/**
 * Answers `GET /api/ACCOUNT/NAME` with the route's own guarded handler, and says whether it has. Next's routing costs
 * several times as much as most reads do, and a team's tabs send a hundred of them each second.
 */
export async function serveRead(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
  const [, account, name, query] = READ.exec(request.url ?? '') ?? []
  if (!account || !name || request.method !== 'GET') return false
  const input = Object.fromEntries(new URLSearchParams(query))
  const reply = await directReads.answer?.(rawHeadersOf(request), account, name, input)
  if (!reply) return false
  const json = JSON.stringify(reply.body)
  const isCompressed = json.length >= COMPRESSED_FROM && acceptsGzip(request)
  const body = isCompressed ? await promisify(gzip)(json, { level: constants.Z_BEST_SPEED, chunkSize: 1 << 17 }) : json
  response.writeHead(reply.status, {
    ...HEADERS,
    ...(isCompressed && { 'Content-Encoding': 'gzip' }),
    'Content-Length': Buffer.byteLength(body),
  })
  response.end(body)
  return true
}
