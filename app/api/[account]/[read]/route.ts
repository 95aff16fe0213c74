import { guardedRoute } from '@/lib/server/guard'
import { runRead } from '@/lib/server/reads'

export const GET = guardedRoute((connection, { read = '' }, query) => runRead(connection, read, query))
