import { refuse } from '@/lib/model/problem'

const MOST_BYTES = 1024 * 1024

/** Stops reading at the limit, whatever length the request states. */
export async function readJsonBody(request: Request): Promise<unknown> {
  const chunks: Uint8Array[] = []
  const reader = request.body?.getReader()
  let size = 0
  for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
    size += part.value.length
    if (size > MOST_BYTES) refuse('invalid', 'The request is larger than 1 MB.')
    chunks.push(part.value)
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString())
  } catch {
    return refuse('invalid', 'The body of the request is not JSON.')
  }
}
