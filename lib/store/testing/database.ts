// For Vitest, Playwright and the benchmarks. The first two start a server by themselves; a benchmark calls
// `startPostgres` of scripts/setup/postgres.mjs and passes its URL.
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { connect, createServer, type AddressInfo, type Socket } from 'node:net'
import pg from 'pg'

/** Without it, skip the test. The run has said why. */
export const hasPostgres = Boolean(process.env.TEST_POSTGRES_URL)

export async function runSql<Row = Record<string, unknown>>(url: string, sql: string): Promise<Row[]> {
  const client = new pg.Client(url)
  await client.connect()
  return (await client.query(sql).finally(() => client.end())).rows
}

/** A value for IAMDECK_DATABASE_URL at which nothing is stored yet. It is a schema, which is quicker to make. */
export async function emptyDatabase(server = process.env.TEST_POSTGRES_URL!): Promise<string> {
  const schema = `test_${randomBytes(8).toString('hex')}`
  await runSql(server, `create schema ${schema}`)
  return `${server}?options=-csearch_path%3D${schema}`
}

export interface Relay {
  url: string
  /** Breaks every connection, and each new one, until `mend`. */
  cut(): void
  /** Cuts when the server answers a statement that holds this text, so that it is made and nobody hears so. */
  cutAtReplyTo(text: string): void
  mend(): void
  close(): void
}

/** Another way to the same database, which a test can cut while the server goes on serving the other tests. */
export async function relayTo(url: string): Promise<Relay> {
  const address = new URL(url)
  const port = Number(address.port)
  const sockets = new Set<Socket>()
  let isCut = false
  let lastWords: string | undefined
  const server = createServer({ noDelay: true }, (near) => {
    if (isCut) return void near.destroy()
    const far = connect({ port, host: address.hostname, noDelay: true })
    near.on('data', (sent) => {
      if (!lastWords || !sent.includes(lastWords)) return
      lastWords = undefined
      far.unpipe(near).once('data', cut).resume()
    })
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.add(from.on('error', () => {}).on('close', () => (sockets.delete(from), to.destroy())))
      from.pipe(to)
    }
  })
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  address.port = String((server.address() as AddressInfo).port)
  function cut(): void {
    isCut = true
    for (const socket of sockets) socket.destroy()
  }
  return {
    url: address.href,
    cut,
    cutAtReplyTo: (text) => (lastWords = text),
    mend: () => (isCut = false),
    close: () => (cut(), server.close()),
  }
}
