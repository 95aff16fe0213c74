import type { ClientBase, ClientConfig, Pool } from 'pg'
import { refuse } from '@/lib/model/problem'
import { readAddress, type Address } from './address'
import { failureOf } from './failures'
import { migrate, readVersion } from './schema'
import { Session, type Query } from './session'

const CONNECT_MS = 5_000
const STATEMENT_MS = 10_000
const LOOK_EVERY_MS = 1_000
const POOL_SIZE = 5
/** A failure that took longer is not waited for a second time. */
const QUICK_FAILURE_MS = 1_000

interface Link {
  session: Session
  pool: Pool
}

/** The way to the database. It notices when that is lost, and finds it again by itself. */
export class Database {
  readonly address: Address
  /** Run on each new session before anyone else uses it. */
  readonly onConnect: ((session: Session) => Promise<void>)[] = []
  /** Run every second while the database answers. */
  readonly onAnswer: (() => Promise<void>)[] = []
  private link?: Link
  private connecting?: Promise<Link>
  private slowFailure?: Error
  private timer?: NodeJS.Timeout
  private isClosed = false

  constructor(
    url: string,
    private readonly statementMs = STATEMENT_MS,
  ) {
    this.address = readAddress(url)
  }

  async session(): Promise<Session> {
    return (await this.reach()).session
  }

  /** One statement, on any connection of the pool. */
  readonly query: Query = async (sql, values) => {
    const { pool } = await this.reach()
    try {
      return (await pool.query(sql, values)).rows
    } catch (error) {
      throw failureOf(error, this.address)
    }
  }

  async close(): Promise<void> {
    this.isClosed = true
    clearTimeout(this.timer)
    await this.connecting?.catch(() => {})
    this.link?.session.end(new Error('the store was closed'))
  }

  private async reach(): Promise<Link> {
    if (this.link) return this.link
    if (this.slowFailure) throw this.slowFailure
    return this.connectOnce()
  }

  private connectOnce(): Promise<Link> {
    if (this.isClosed) refuse('failed', 'The store was closed.')
    if (!this.timer) this.lookLater()
    return (this.connecting ??= this.connect().finally(() => (this.connecting = undefined)))
  }

  private lookLater(): void {
    const look = async (): Promise<void> => {
      const { session } = this.link ?? (await this.connectOnce())
      // It shows that the server answers, and that no newer release has changed the tables meanwhile.
      await readVersion(session).catch((error: unknown) => session.end(error))
      if (!session.loss) for (const work of this.onAnswer) await work()
    }
    const again = (): void => void (this.isClosed || this.lookLater())
    this.timer = setTimeout(() => void look().then(again, again), LOOK_EVERY_MS).unref()
  }

  private async connect(): Promise<Link> {
    const { default: pg } = await import('pg')
    const began = Date.now()
    const settings: ClientConfig = {
      connectionString: this.address.url,
      fallback_application_name: 'iamdeck',
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: this.statementMs,
    }
    // The server gives up first. A statement that only we gave up would keep its connection and locks, and run later.
    const limit = `set statement_timeout = ${Math.round(this.statementMs * 0.9)}`
    let session: Session | undefined
    try {
      session = new Session(new pg.Client(settings), this.address)
      const onConnect = (client: ClientBase): Promise<unknown> => client.query(limit)
      // An idle connection that breaks leaves the pool by itself.
      const pool = new pg.Pool({ ...settings, max: POOL_SIZE, allowExitOnIdle: true, onConnect }).on('error', () => {})
      const link = { session, pool }
      session.onLoss = () => {
        if (this.link === link) this.link = undefined
        void pool.end().catch(() => {})
      }
      await session.start()
      await session.query(limit)
      await this.requireOwnBackend(link)
      await migrate(session)
      for (const prepare of this.onConnect) await prepare(session)
      if (session.loss) throw session.loss
      // While a statement is under way, its time limit keeps the process alive.
      ;(session.client as unknown as { unref(): void }).unref()
      this.slowFailure = undefined
      return (this.link = link)
    } catch (error) {
      session?.end(error)
      const failure = failureOf(error, this.address)
      this.slowFailure = Date.now() - began > QUICK_FAILURE_MS ? failure : undefined
      throw failure
    }
  }

  /** A pooler in transaction mode lends the session's backend to others, who would then hold its locks too. */
  private async requireOwnBackend({ session, pool }: Link): Promise<void> {
    const sql = 'select pg_backend_pid() as id'
    const [other] = (await pool.query<{ id: number }>(sql)).rows
    const [own] = await session.query<{ id: number }>(sql)
    if (other?.id !== session.backendId && own?.id === session.backendId) return
    const fault = `${this.address.location} shares connections between clients, as PgBouncer in transaction mode does.`
    refuse('failed', `${fault} Locks cannot work there. Connect directly, or in session mode.`)
  }
}
