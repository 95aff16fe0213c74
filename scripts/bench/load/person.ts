import { readFileSync } from 'node:fs'
import type { Done } from '@/lib/changes/engine/context'
import { ACCOUNT_HEADER, accountKeyOf } from '@/lib/model/connection'
import { FOLLOWING_HEADER, type Freshness } from '@/lib/model/freshness'
import type { Result } from '@/lib/model/problem'
import type { AccountRef } from '@/lib/server/guard'
import type { ReadInput, ReadName, ReadOutput } from '@/lib/server/reads'
import { requestOf } from '../support/reads'
import { SLUG, TEAM_URL, type Deployment, type Replica } from './deployment'

const ACTIONS = 'dist/web/.next/server/server-reference-manifest.json'
const MOST_REDIRECTS = 10
const GIVE_UP_MS = 60_000

export interface Reply<Value = unknown> {
  value: Value
  freshness: Freshness
}

type ActionName = 'makeChange' | 'goOn'

/** The id by which this build's pages call a server action. */
function actionId(name: ActionName): string {
  const { node }: { node: Record<string, { exportedName: string }> } = JSON.parse(readFileSync(ACTIONS, 'utf8'))
  const id = Object.keys(node).find((one) => node[one]!.exportedName === name)
  if (!id) throw new Error(`The build has no server action ${name}.`)
  return id
}

/** React sends numbered lines. The first says which of the others holds the action's value. */
function valueIn<Value>(reply: string): Value {
  const line = /"a":"\$@(\w+)"/.exec(reply)?.[1]
  const json = line && new RegExp(`^${line}:(\\{.*)$`, 'm').exec(reply)?.[1]
  if (!json) throw new Error(`A server action answered: ${reply.slice(0, 300)}`)
  return JSON.parse(json, (_, value) => (value === '$undefined' ? undefined : value))
}

const ids: Partial<Record<ActionName, string>> = {}

/** A browser's requests, without the browser. They go to one replica, and to the other once that is killed. */
export class Person {
  /** As the journal and the sandbox name them. */
  readonly name: string
  private readonly cookies = new Map<string, string>()
  private account?: AccountRef

  constructor(
    private readonly login: string,
    private readonly deployment: Deployment,
    private replica: Replica,
  ) {
    this.name = `${login}@example.com`
  }

  private get cookie(): string {
    return [...this.cookies].map((pair) => pair.join('=')).join('; ')
  }

  /** Follows the redirects through the provider, and opens the account. */
  async signIn(): Promise<void> {
    const { providerUrl } = this.deployment
    let url = new URL('/auth/sign-in', TEAM_URL)
    for (let hop = 0; url.href !== `${TEAM_URL}/`; hop++) {
      if (hop === MOST_REDIRECTS || ![TEAM_URL, providerUrl].includes(url.origin))
        throw new Error(`The sign-in went astray, at ${url.origin}${url.pathname}.`)
      if (url.pathname.startsWith('/interaction/')) url.searchParams.set('as', this.login)
      const address = url.href.replace(new RegExp(`^${TEAM_URL}`), this.replica.origin)
      const reply = await fetch(address, { redirect: 'manual', headers: { cookie: this.cookie } })
      for (const [, name = '', value] of reply.headers.getSetCookie().map((line) => /^(.*?)=([^;]*)/.exec(line)!)) {
        if (value) this.cookies.set(name, value)
        else this.cookies.delete(name)
      }
      const [location, text] = [reply.headers.get('location'), await reply.text()]
      if (!location) throw new Error(`The sign-in ended with ${reply.status}: ${text.slice(0, 300)}`)
      url = new URL(location, url)
    }
    const { accountId, endpoint } = await this.read('identity', {})
    this.account = { slug: SLUG, accountId, endpoint }
  }

  /** The reply's text. Undefined if the replica was killed first, and the next request then goes to the other. */
  private async send(path: string, headers: Record<string, string>, body?: string): Promise<string | undefined> {
    const { replica, cookie } = this
    try {
      const reply = await fetch(replica.origin + path, {
        method: body ? 'POST' : 'GET',
        headers: { cookie, ...(body && { origin: TEAM_URL }), ...headers },
        body,
        signal: AbortSignal.timeout(GIVE_UP_MS),
      })
      return await reply.text()
    } catch (cause) {
      if (!replica.isKilled) throw new Error(`${path} got no answer.`, { cause })
      this.replica = this.deployment.replicas.find(({ isKilled }) => !isKilled)!
    }
  }

  async read<Name extends ReadName>(name: Name, input: ReadInput<Name>): Promise<ReadOutput<Name>> {
    return (await this.replyTo(name, input, false)).value
  }

  /** As components/data/use-read.ts does it. */
  async replyTo<Name extends ReadName>(
    name: Name,
    input: ReadInput<Name>,
    isFollowing: boolean,
  ): Promise<Reply<ReadOutput<Name>>> {
    const path = `/api/${SLUG}/${name}`
    const headers = {
      [ACCOUNT_HEADER]: this.account ? accountKeyOf(this.account) : '',
      ...(isFollowing && { [FOLLOWING_HEADER]: '1' }),
    }
    const { query, body } = requestOf(input)
    const text = await this.send(
      path + query,
      { ...headers, ...(body && { 'content-type': 'application/json' }) },
      body,
    )
    if (text === undefined) return this.replyTo(name, input, isFollowing)
    const result: Result<never> & Reply<never> = JSON.parse(text)
    if (!result.ok) throw new Error(`The read ${name} failed: ${result.problem.message}`)
    return result
  }

  /** Calls a server action. Undefined if the kill cut it off. */
  async act(name: ActionName, input: unknown): Promise<Result<Done<unknown>> | undefined> {
    const id = (ids[name] ??= actionId(name))
    const headers = { 'next-action': id, accept: 'text/x-component', 'content-type': 'text/plain;charset=UTF-8' }
    const text = await this.send(`/${SLUG}/users`, headers, JSON.stringify([this.account, input]))
    return text === undefined ? undefined : valueIn(text)
  }
}
