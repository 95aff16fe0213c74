import { choicesOf } from '@/lib/server/accounts'
import { guardedVisitorRoute } from '@/lib/server/guard'

export const GET = guardedVisitorRoute(choicesOf)
