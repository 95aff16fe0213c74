import { IAM } from '@aws-sdk/client-iam'
import { STS } from '@aws-sdk/client-sts'
import { partitionOf } from '@/lib/model/arn'
import type { ConnectionSettings } from '@/lib/model/connection'
import type { Identity, RoleHop } from '@/lib/model/entities'
import { isProblemError, ProblemError } from '@/lib/model/problem'
import { Ambient } from './ambient'
import { paceAndRetry, shareReadsAndNoteWrites } from './calls'
import { clientConfigOf } from './client-config'
import { AwsClock } from './clock'
import { credentialsOf } from './credentials'
import { problemOf } from './errors'
import { required } from '../iam/fields'
import { AccountMemory } from './account-memory'
import { withRegionAdvice } from './regions'
import { ServiceClients, type Service, type ServiceClient } from './services'
import { Sessions } from './sessions'
import { bodyDeadline } from './timeouts'
import { Transport } from './transport'
import type { Use } from './use'

/** One account, reached with one set of credentials. Only lib/aws uses `iam` and `client`. */
export class Connection {
  readonly iam: IAM
  /** Collects AWS's request id of each write that is made within `run`. */
  readonly writeIds = new Ambient<string[]>()
  readonly clock = new AwsClock()
  /** Every call counts as use. Work that also waits for other things, such as a request or a set, adds itself. */
  readonly use: Use
  private readonly sts: STS
  private readonly sessions: Sessions
  private readonly others: ServiceClients
  private known?: { keyId: string; identity: Promise<Identity> }

  constructor(
    readonly settings: ConnectionSettings,
    readonly memory: AccountMemory = new AccountMemory(),
  ) {
    const transport = new Transport(settings)
    this.use = transport.use
    const stsConfig = { ...clientConfigOf('sts', settings, transport), maxAttempts: 1 }
    this.sessions = new Sessions(clientConfigOf('sts', settings, transport))
    this.iam = new IAM({
      ...clientConfigOf('iam', settings, transport),
      maxAttempts: 1,
      credentials: () => credentialsOf(settings, transport, this.sessions),
    })
    // The same resolved credentials, so that the identity is always that of the IAM calls.
    this.sts = new STS({ ...stsConfig, credentials: this.iam.config.credentials })
    const { credentials } = this.iam.config
    this.others = new ServiceClients({ settings, transport, credentials, memory, writeIds: this.writeIds })
    this.iam.middlewareStack.add((next) => (args) => next(args).catch((error) => this.explain(error)), {
      step: 'initialize',
      priority: 'high',
    })
    this.iam.middlewareStack.add(shareReadsAndNoteWrites(memory), { step: 'initialize', priority: 'high' })
    this.iam.middlewareStack.add(paceAndRetry('iam', memory, this.writeIds), { step: 'initialize' })
    this.iam.middlewareStack.add(bodyDeadline(settings), { step: 'deserialize', priority: 'low' })
    this.iam.middlewareStack.add(this.clock.listen, { step: 'deserialize' })
    this.sts.middlewareStack.add(bodyDeadline(settings), { step: 'deserialize', priority: 'low' })
    this.sts.middlewareStack.add(paceAndRetry('sts', memory, this.writeIds), { step: 'initialize' })
  }

  /** The client of a service other than IAM, in one region. */
  client<Client extends ServiceClient>(service: Service<Client>, region: string): Promise<Client> {
    return this.others.get(service, region)
  }

  /** The host of a custom IAM endpoint. Undefined for AWS, and for the embedded sandbox, whose port changes. */
  get customHost(): string | undefined {
    const endpoint = this.settings.route?.iam
    return endpoint && new URL(endpoint).host
  }

  /** The time from which ages count. For a snapshot it stands still. */
  now(): number {
    return Date.now()
  }

  async identity(): Promise<Identity> {
    const { accessKeyId } = await this.iam.config.credentials()
    if (!this.known || this.known.keyId !== accessKeyId) {
      const known = (this.known = { keyId: accessKeyId, identity: this.askIdentity() })
      known.identity.catch(() => this.known === known && delete this.known)
    }
    const identity = await this.known.identity
    // Every session of a role may read the same, so the session's name is left out and they share what is remembered.
    this.memory.belongsTo(identity.arn.replace(/(:assumed-role\/[^/]+)\/.*/, '$1'))
    return identity
  }

  private async askIdentity(): Promise<Identity> {
    const caller = await this.sts.getCallerIdentity({}).catch((error: unknown) => {
      if (isProblemError(error)) throw error
      throw new ProblemError(withRegionAdvice(problemOf(error), this.settings.region))
    })
    const arn = required(caller.Arn)
    return { accountId: required(caller.Account), arn, partition: partitionOf(arn) }
  }

  /** IAM calls a session invalid if GetSessionToken issued it without MFA, though STS answers for it. */
  private async explain(error: unknown): Promise<never> {
    const problem = problemOf(error)
    if (problem.code !== 'InvalidClientTokenId' || !(await this.iam.config.credentials()).sessionToken) throw error
    const caller = await this.askIdentity().catch(() => undefined)
    if (!caller || caller.arn.includes(':assumed-role/')) throw error
    throw new ProblemError({
      ...problem,
      message: 'STS accepts these credentials, but IAM refuses a session from GetSessionToken without MFA.',
      advice:
        'Get the session with `--serial-number` and `--token-code`, assume a role, or use the access key itself. With aws-vault, add `--no-session`.',
    })
  }

  /** The identity, for work that is about to begin. It asks for an MFA code if the session would not last. */
  async ready(): Promise<Identity> {
    const identity = await this.identity()
    this.sessions.demandLasting()
    return identity
  }

  /** Answers a problem of the kind `mfa`, by opening the session that needed a code. */
  giveMfaCode(code: string): Promise<void> {
    return this.sessions.offering(code, () => this.iam.config.credentials({ forceRefresh: true }))
  }

  /** Every client sends through the one transport, so this ends the other services' sockets too. */
  close(): void {
    this.iam.destroy()
    this.sts.destroy()
  }

  /** The roles that the console assumes to reach its identity. */
  async roleHops(): Promise<RoleHop[]> {
    await this.iam.config.credentials()
    return this.sessions.hops()
  }

  /** The keys without which the console would lose this account. */
  async ownKeyIds(): Promise<string[]> {
    const { accessKeyId } = await this.iam.config.credentials()
    return [accessKeyId, ...this.sessions.sourceKeyIds]
  }
}
