import { readFile } from 'node:fs/promises'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { gzip } from 'node:zlib'
import { admit } from '@/lib/auth/admission'
import { SECURITY_HEADERS } from '@/lib/auth/security-headers'
import { acceptsGzip, rawHeadersOf } from './request-headers'

// No name can hold a slash, so none leads out of the folder.
const SCRIPT_OR_STYLE = /^\/_next\/static\/chunks\/([\w~.-]+\.(js|css))$/

/** Says whether it has answered. */
export type FileServer = (request: IncomingMessage, response: ServerResponse) => Promise<boolean>

/**
 * Serves the build's scripts and stylesheets, each compressed once. Next routes and compresses a file anew for each
 * request, on the thread that is reading the page's first rows. All else is left to Next, and so is every refusal.
 */
export function builtFiles(folder: string, doorOf: () => Parameters<typeof admit>[0]): FileServer {
  const compressed = new Map<string, Buffer>()
  return async (request, response) => {
    const [, name, extension] = SCRIPT_OR_STYLE.exec(request.url ?? '') ?? []
    if (!name || request.method !== 'GET' || !acceptsGzip(request)) return false
    if ((await admit(doorOf(), rawHeadersOf(request), 'page')).refusal) return false
    const body = compressed.get(name) ?? (await readFile(join(folder, name)).then(promisify(gzip), () => undefined))
    if (!body) return false
    compressed.set(name, body)
    response.writeHead(200, {
      ...SECURITY_HEADERS,
      'Content-Type': `text/${extension === 'js' ? 'javascript' : 'css'}; charset=utf-8`,
      'Content-Encoding': 'gzip',
      'Content-Length': body.length,
      // A file's name changes with its content.
      'Cache-Control': 'private, max-age=31536000, immutable',
      Vary: 'Accept-Encoding',
    })
    response.end(body)
    return true
  }
}
