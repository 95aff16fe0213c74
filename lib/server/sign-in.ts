import { cookieFor, isOwnHost, refusalOf } from '@/lib/auth/owner'
import { Paths } from '@/lib/model/paths'
import { refusalPage } from './refusals'
import { getRuntime } from './runtime'

/** The front door: exchanges the link's token for a cookie, and sends the owner on without it. */
export function signIn(request: Request): Response {
  const runtime = getRuntime()
  if (!isOwnHost(runtime, request.headers.get('host'))) return refusalPage('foreign-host')
  const cookie = cookieFor(runtime, new URL(request.url).searchParams.get('token') ?? '')
  const refusal = cookie ? undefined : refusalOf(runtime, request.headers, 'page')
  if (refusal) return refusalPage(refusal)
  // Relative, because Next would put "localhost" into an absolute address and leave the cookie behind.
  const location = new Paths(runtime.connections[0]?.slug ?? '').overview
  const headers = { Location: location, 'Cache-Control': 'no-store', ...(cookie && { 'Set-Cookie': cookie }) }
  return new Response(null, { status: 303, headers })
}
