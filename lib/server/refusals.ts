import type { Refusal } from '@/lib/auth/owner'
import type { Problem } from '@/lib/model/problem'

export const REFUSALS: Record<Refusal, Problem> = {
  'foreign-host': {
    kind: 'forbidden',
    message: 'This console does not answer to that host name.',
    advice: 'Use the link that it printed when it started.',
  },
  'foreign-origin': { kind: 'forbidden', message: 'This request came from another site, and was refused.' },
  'signed-out': {
    kind: 'signed-out',
    message: 'You are not signed in.',
    advice: 'Open the sign-in link that IAM Deck printed in the terminal. Each start prints a new one.',
  },
}

const STATUSES: Partial<Record<Problem['kind'], number>> = {
  'signed-out': 401,
  forbidden: 403,
  denied: 403,
  invalid: 400,
  missing: 404,
  throttled: 429,
}

export function problemResponse(problem: Problem): Response {
  const init = { status: STATUSES[problem.kind] ?? 502, headers: { 'Cache-Control': 'no-store' } }
  return Response.json({ ok: false, problem }, init)
}

/** A page of its own, so that a stranger is served nothing of the application. It holds only fixed text. */
export function refusalPage(refusal: Refusal): Response {
  const { kind, message, advice = '' } = REFUSALS[refusal]
  const html = `<!doctype html>
<html lang="en" style="color-scheme: light dark">
<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>IAM Deck</title>
<main style="font: 15px/1.5 system-ui, sans-serif; max-width: 28rem; margin: 22vh auto; padding: 0 1rem">
<p>IAM Deck</p><h1 style="font-size: 1.4rem">${message}</h1><p>${advice}</p>
</main>
</html>`
  const headers = { 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-store' }
  return new Response(html, { status: STATUSES[kind], headers })
}
