import type { Member } from '@/lib/auth/team/rights'
import { Ambient } from '@/lib/aws/connection/ambient'

/** Whom the read that is being answered is for. Undefined for the console's owner. */
export const currentMember = new Ambient<Member | undefined>()
