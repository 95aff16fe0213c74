import { admit } from '@/lib/auth/admission'
import { cookieFor, isOwnHost } from '@/lib/auth/owner'
import { Paths } from '@/lib/model/paths'
import { accountsOf } from './accounts'
import { refusalPage } from './refusals'
import { getRuntime } from './runtime'

/** The front page: exchanges the owner's token for a cookie, and sends a visitor on to the first account. */
export async function signIn(request: Request): Promise<Response> {
  const runtime = getRuntime()
  const takesToken = !runtime.team && isOwnHost(runtime, request.headers.get('host'))
  const cookie = takesToken && cookieFor(runtime, new URL(request.url).searchParams.get('token') ?? '')
  const admission = cookie ? {} : await admit(runtime, request.headers, 'page')
  if (admission.refusal) return refusalPage(admission.refusal)
  const [first] = await accountsOf(admission.member)
  if (!first) return refusalPage('no-access')
  // Relative, because Next would put "localhost" into an absolute address and leave the cookie behind.
  const location = new Paths(first.settings.slug).overview
  const headers = { Location: location, 'Cache-Control': 'no-store', ...(cookie && { 'Set-Cookie': cookie }) }
  return new Response(null, { status: 303, headers })
}
