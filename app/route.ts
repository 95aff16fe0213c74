import { signIn } from '@/lib/server/sign-in'

export const GET = signIn
