import { directReads } from '@/lib/server/direct-reads'
import { guardedRead, guardedRoute } from '@/lib/server/guard'
import { isRead, runRead } from '@/lib/server/reads'

export const GET = guardedRoute((connection, { read = '' }, input) => runRead(connection, read, input))
export const POST = GET

directReads.answer = (headers, account, name, input) =>
  isRead(name) ? guardedRead('read', headers, account, (connection) => runRead(connection, name, input)) : undefined
