import { NextResponse, type NextRequest } from 'next/server'
import { refusalOf } from '@/lib/auth/owner'
import { contentSecurityPolicy, SECURITY_HEADERS } from '@/lib/auth/security-headers'
import { problemResponse, refusalPage, REFUSALS } from '@/lib/server/refusals'
import { getRuntime } from '@/lib/server/runtime'

function answer(request: NextRequest, policy: string): Response {
  const { pathname } = request.nextUrl
  const reading = request.method === 'GET' || request.method === 'HEAD'
  const isData = pathname.startsWith('/api/')
  const refusal = refusalOf(getRuntime(), request.headers, !reading ? 'write' : isData ? 'read' : 'page')
  const signingIn = refusal === 'signed-out' && reading && pathname === '/'
  if (refusal && !signingIn) return isData || !reading ? problemResponse(REFUSALS[refusal]) : refusalPage(refusal)

  // Next takes the nonce for its scripts from the request's policy.
  const headers = new Headers(request.headers)
  headers.set('Content-Security-Policy', policy)
  return NextResponse.next({ request: { headers } })
}

/** The outer fence. Actions and route handlers check again for themselves, in `lib/server/guard.ts`. */
export function proxy(request: NextRequest): Response {
  const policy = contentSecurityPolicy(btoa(crypto.randomUUID()), process.env.NODE_ENV === 'development')
  const response = answer(request, policy)
  response.headers.set('Content-Security-Policy', policy)
  for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.headers.set(name, value)
  return response
}
