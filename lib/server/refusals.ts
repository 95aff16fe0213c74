import type { Refusal } from '@/lib/auth/owner'
import type { Problem } from '@/lib/model/problem'
import type { JsonReply } from './direct-reads'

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
    advice:
      'Open the sign-in link that IAM Deck printed in the terminal. Each start prints a new one. To keep what you typed, open it in another tab.',
  },
  'session-ended': {
    kind: 'signed-out',
    message: 'Your sign-in has ended.',
    advice: 'Open the console in another tab to sign in again, then try again here. What you typed stays.',
  },
  'no-access': {
    kind: 'forbidden',
    message: 'You have no access here.',
    advice: 'None of your groups has a role in this account. Ask whoever runs this console.',
  },
}

const STATUSES: Partial<Record<Problem['kind'], number>> = {
  'signed-out': 401,
  forbidden: 403,
  denied: 403,
  invalid: 400,
  missing: 404,
  'not-in-snapshot': 404,
  throttled: 429,
  'store-away': 503,
}

export const problemReply = (problem: Problem): JsonReply => ({
  status: STATUSES[problem.kind] ?? 502,
  body: { ok: false, problem },
})

export const responseOf = ({ status, body }: JsonReply): Response =>
  Response.json(body, { status, headers: { 'Cache-Control': 'no-store' } })

export const problemResponse = (problem: Problem): Response => responseOf(problemReply(problem))

// The colours of app/globals.css, which a stranger is not served.
const ACCENT = 'light-dark(#3b50d6, #94a5ff)'
const LOOK = {
  page: 'color-scheme: light dark; font: 14px/1.5 system-ui, sans-serif; padding: 0 0.5rem; background: light-dark(#f7f8fa, #0a0b0e)',
  card: 'max-width: 24rem; margin: 20vh auto 0; padding: 1.5rem; border-radius: 0.75rem; border: 1px solid light-dark(#e3e6eb, #262a33); background: light-dark(#fff, #171a20)',
  name: `margin: 0; font-weight: 600; color: ${ACCENT}`,
  message: 'margin: 0.75rem 0 0.25rem; font-size: 1.25rem; line-height: 1.3',
  advice: 'margin: 0; color: light-dark(#59616e, #9ba3b1)',
  button: `display: inline-block; margin-top: 1.25rem; padding: 0.6rem 1rem; border-radius: 0.375rem; text-decoration: none; color: light-dark(#fff, #0c0e13); background: ${ACCENT}`,
}

/** A page of its own, so that a stranger is served nothing of the application. It holds only fixed text. */
export function plainPage(
  status: number,
  message: string,
  advice: string,
  link?: { label: string; href: string },
): Response {
  const html = `<!doctype html>
<html lang="en" style="${LOOK.page}">
<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>IAM Deck</title>
<main style="${LOOK.card}">
<p style="${LOOK.name}">IAM Deck</p><h1 style="${LOOK.message}">${message}</h1><p style="${LOOK.advice}">${advice}</p>
${link ? `<a href="${link.href}" style="${LOOK.button}">${link.label}</a>` : ''}
</main>
</html>`
  const headers = { 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-store' }
  return new Response(html, { status, headers })
}

export function refusalPage(refusal: Refusal): Response {
  const { kind, message, advice = '' } = REFUSALS[refusal]
  return plainPage(STATUSES[kind] ?? 403, message, advice)
}
