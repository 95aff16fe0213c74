import { Readable } from 'node:stream'
import type { IAM } from '@aws-sdk/client-iam'
import type { ConnectionSettings, OtherService } from '@/lib/model/connection'
import { refuse } from '@/lib/model/problem'
import type { AccountMemory } from './account-memory'
import type { Ambient } from './ambient'
import { paceAndRetry } from './calls'
import { otherClientConfigOf, type ClientConfig } from './client-config'
import { isRegion } from './regions'
import { bodyDeadline } from './timeouts'
import type { Transport } from './transport'

type Credentials = IAM['config']['credentials']

export interface ServiceClient {
  middlewareStack: object
}

/** An AWS service beside IAM. To add one, describe it so in its folder, and list its name in `OTHER_SERVICES`. */
export interface Service<Client extends ServiceClient> {
  name: OtherService
  /** What its actions begin with. */
  prefix: string
  /** The calls a second that AWS allows in one account and region, for the operations that have such a limit. */
  rates?: Record<string, number>
  /** Imports the SDK's package, so that it is loaded only when it is needed. */
  create(config: ClientConfig & { credentials: Credentials; maxAttempts: number }): Promise<Client>
}

interface Shared {
  settings: ConnectionSettings
  transport: Transport
  credentials: Credentials
  memory: AccountMemory
  writeIds: Ambient<string[]>
}

/** SDK middleware that takes in a streamed body within the call, so that one that breaks off is retried as any read is. */
function wholeBody<Args, Reply extends { response: unknown }>(next: (args: Args) => Promise<Reply>) {
  return async (args: Args): Promise<Reply> => {
    const reply = await next(args)
    const response = reply.response as { body: Readable }
    response.body = Readable.from(await response.body.toArray(), { objectMode: false })
    return reply
  }
}

/** A connection's clients of other services. They share all with IAM's but its limiter and its memory of writes. */
export class ServiceClients {
  private readonly clients = new Map<string, Promise<ServiceClient>>()

  constructor(private readonly shared: Shared) {}

  get<Client extends ServiceClient>(service: Service<Client>, region: string): Promise<Client> {
    const key = `${service.name} ${region}`
    if (!this.clients.has(key)) this.clients.set(key, this.create(service, region))
    return this.clients.get(key) as Promise<Client>
  }

  private async create<Client extends ServiceClient>(service: Service<Client>, region: string): Promise<Client> {
    if (!isRegion(region)) refuse('invalid', `“${region}” is not a region.`)
    const { settings, transport, credentials, memory, writeIds } = this.shared
    const config = otherClientConfigOf(service.name, region, settings, transport)
    const client = await service.create({ ...config, credentials, maxAttempts: 1 })
    const paced = paceAndRetry(service.prefix, memory, writeIds, (operation) => {
      const rate = service.rates?.[operation]
      return memory.limiterFor([service.name, region, rate && operation].join(' '), rate)
    })
    // Each package types its stack by its own operations, and these three suit any.
    const stack = client.middlewareStack as IAM['middlewareStack']
    stack.add(paced, { step: 'initialize' })
    stack.add(wholeBody, { step: 'deserialize', priority: 'low' })
    stack.add(bodyDeadline(settings), { step: 'deserialize', priority: 'low' })
    return client
  }
}
