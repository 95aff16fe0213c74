import type { IncomingMessage } from 'node:http'
import type { RawHeaders } from '@/lib/server/direct-reads'

export const rawHeadersOf = ({ headers }: IncomingMessage): RawHeaders => ({
  get: (name) => headers[name.toLowerCase()]?.toString() ?? null,
})

export const acceptsGzip = ({ headers }: IncomingMessage): boolean =>
  /\bgzip\s*(,|$)/.test(String(headers['accept-encoding']))
