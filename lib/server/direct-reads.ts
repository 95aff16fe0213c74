import { shared } from './shared-state'

export interface JsonReply {
  status: number
  body: unknown
}

export type RawHeaders = Pick<Headers, 'get'>

/** Undefined when there is no read of that name. */
export type ReadAnswerer = (
  headers: RawHeaders,
  account: string,
  name: string,
  input: Record<string, string>,
) => Promise<JsonReply> | undefined

/** The route of reads leaves its handler here once Next has loaded it, for the web server to call without Next. */
export const directReads = shared<{ answer?: ReadAnswerer }>('direct reads', () => ({}))
