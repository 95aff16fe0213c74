import { readFileSync } from 'node:fs'
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { setFlagsFromString } from 'node:v8'
import type createNext from 'next'
import { SECURITY_HEADERS } from '@/lib/auth/security-headers'
import { getRuntime } from '@/lib/server/runtime'
import { listen } from '../common/network'
import { builtFile, PACKAGE_ROOT } from '../paths'
import { builtFiles, type FileServer } from './built-files'
import { serveRead } from './serve-read'

type NextApp = ReturnType<typeof createNext>

/** How long a request that is under way, perhaps a write to IAM, gets to finish when the console stops. */
const DRAIN_MS = 5000
/**
 * A preview builds a second model of the account and drops it. Left to itself, V8 lets the heap grow to four times what
 * is in use before it clears such things away.
 */
const HEAP_GROWTH = '--heap-growing-percent=100'
const PATH_VARIABLES = [
  'AWS_CONFIG_FILE',
  'AWS_SHARED_CREDENTIALS_FILE',
  'AWS_CA_BUNDLE',
  'AWS_WEB_IDENTITY_TOKEN_FILE',
]

const HEALTH_PATH = '/healthz'

/** Answers some requests ahead of the web app. */
export type FrontDoor = (request: IncomingMessage) => Promise<Response | undefined>

export interface WebServer {
  port: number
  /** Loads the web app and starts to answer. This changes the working directory. */
  serve(): Promise<void>
  close(): Promise<void>
}

function moveTo(folder: string): void {
  for (const name of PATH_VARIABLES) {
    const path = process.env[name]
    if (path && !path.startsWith('~')) process.env[name] = resolve(path)
  }
  process.chdir(folder)
}

async function loadNext(httpServer: Server, hostname: string, port: number): Promise<NextApp> {
  const dev = process.env.IAMDECK_DEV === '1'
  const dir = dev ? PACKAGE_ROOT : builtFile('dist/web')
  Object.assign(process.env, { NODE_ENV: dev ? 'development' : 'production', NEXT_TELEMETRY_DISABLED: '1' })
  if (!dev) {
    // The standalone copy has no next.config.js. Next's own launcher passes the built configuration this way.
    const { config } = JSON.parse(readFileSync(join(dir, '.next/required-server-files.json'), 'utf8'))
    process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = JSON.stringify(config)
  }
  moveTo(dir)
  const next: typeof createNext = createRequire(join(dir, 'package.json'))('next')
  const app = next({ dev, dir, hostname, port, httpServer })
  await app.prepare()
  return app
}

async function send(answer: Response, response: ServerResponse): Promise<void> {
  for (const [name, value] of [...Object.entries(SECURITY_HEADERS), ...answer.headers])
    response.appendHeader(name, value)
  response.writeHead(answer.status).end(await answer.text())
}

/** Takes the port at once, since the app must know it before it loads. */
export async function openWebServer(
  host: string,
  requestedPort: number | undefined,
  frontDoor?: FrontDoor,
): Promise<WebServer> {
  let app: NextApp | undefined
  let serveFile: FileServer | undefined
  const underWay = new Set<Promise<unknown>>()

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!app) return void response.writeHead(503, { 'retry-after': '1' }).end('IAM Deck is starting.')
    // The health check does not call AWS, so that an outage of IAM does not get every replica restarted.
    if (request.url === HEALTH_PATH)
      return send(Response.json({ status: 'ok' }, { headers: { 'Cache-Control': 'no-store' } }), response)
    // With the build's token in this header, Next skips proxy.ts. Whoever has the package has that token.
    delete request.headers['x-prerender-revalidate']
    try {
      // In development every request goes to Next, which loads code again when it has changed.
      if (serveFile && ((await serveFile(request, response)) || (await serveRead(request, response)))) return
      const early = await frontDoor?.(request)
      await (early ? send(early, response) : app.getRequestHandler()(request, response))
    } catch (error) {
      console.error(error)
      response.destroy()
    }
  }

  const server = createServer((request, response) => {
    const answered = answer(request, response).finally(() => underWay.delete(answered))
    underWay.add(answered)
  })
  const port = await listen(server, host, requestedPort)

  return {
    port,
    async serve() {
      app = await loadNext(server, host, port)
      if (process.env.NODE_ENV === 'production') serveFile = builtFiles(resolve('.next/static/chunks'), getRuntime)
      setFlagsFromString(HEAP_GROWTH)
    },
    async close() {
      server.close()
      await Promise.race([Promise.all(underWay), new Promise((done) => setTimeout(done, DRAIN_MS))])
      server.closeAllConnections()
      await app?.close()
    },
  }
}
