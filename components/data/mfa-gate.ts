import type { Result } from '@/lib/model/problem'

export interface CodeRequest {
  serial: string
  /** Ends the request, and says whether a code was accepted. */
  settle: (accepted: boolean) => void
}

let request: CodeRequest | undefined
let outcome: Promise<boolean> | undefined
let codesAccepted = 0
/** After Cancel, reads that repeat by themselves do not ask again until the person does something. */
let declined = false
const listeners = new Set<() => void>()

export const currentCodeRequest = (): CodeRequest | undefined => request

export function watchCodeRequests(listener: () => void): () => void {
  listeners.add(listener)
  return () => void listeners.delete(listener)
}

function show(next: CodeRequest | undefined): void {
  request = next
  for (const listener of listeners) listener()
}

function askForCode(serial: string): Promise<boolean> {
  return (outcome ??= new Promise((resolve) => {
    function settle(accepted: boolean): void {
      outcome = undefined
      declined = !accepted
      if (accepted) codesAccepted++
      else addEventListener('click', () => (declined = false), { capture: true, once: true })
      show(undefined)
      resolve(accepted)
    }
    show({ serial, settle })
  }))
}

/** Sends a request, and sends it again once the person has given the MFA code that it was turned away for. */
export async function pastMfa<Reply extends Result<unknown>>(send: () => Promise<Reply>): Promise<Reply> {
  for (;;) {
    const acceptedBefore = codesAccepted
    const reply = await send()
    if (reply.ok || reply.problem.kind !== 'mfa') return reply
    if (codesAccepted > acceptedBefore) continue
    if (declined || !(await askForCode(reply.problem.mfaSerial ?? ''))) return reply
  }
}
