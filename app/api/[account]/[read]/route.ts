import { guardedRoute } from '@/lib/server/guard'
import { runRead } from '@/lib/server/reads'

export const GET = guardedRoute((connection, { read = '' }, input) => runRead(connection, read, input))
export const POST = GET
