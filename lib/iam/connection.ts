import { AsyncLocalStorage } from 'node:async_hooks'
import { IAM, type IAMClientConfig } from '@aws-sdk/client-iam'
import { STS } from '@aws-sdk/client-sts'
import { partitionOf } from '@/lib/model/arn'
import type { ConnectionSettings } from '@/lib/model/connection'
import type { Identity } from '@/lib/model/entities'
import { careful, remembering } from './calls'
import { credentialsOf, regionOf, sourceKeyIds } from './credentials'
import { required } from './fields'
import { AccountMemory } from './memory/account-memory'
import { bodyDeadline, timeoutsOf } from './timeouts'

type ClientConfig = Pick<
  IAMClientConfig,
  | 'region'
  | 'credentials'
  | 'maxAttempts'
  | 'defaultsMode'
  | 'requestHandler'
  | 'useFipsEndpoint'
  | 'useDualstackEndpoint'
> & { endpoint?: string }

function configOf(settings: ConnectionSettings): ClientConfig {
  return {
    region: () => regionOf(settings),
    credentials: credentialsOf(settings),
    maxAttempts: 1,
    // The mode "auto", which a config file can ask for, would call instance metadata.
    defaultsMode: 'standard',
    requestHandler: timeoutsOf(settings),
    ...(settings.endpoint && { endpoint: settings.endpoint, useFipsEndpoint: false, useDualstackEndpoint: false }),
  }
}

/** One account, reached with one set of credentials. Only this folder uses `iam`. */
export class Connection {
  readonly iam: IAM
  /** Collects AWS's request id of each write that is made within `run`. */
  readonly writeIds = new AsyncLocalStorage<string[]>()
  private readonly sts: STS
  private known?: { keyId: string; identity: Promise<Identity> }

  constructor(
    readonly settings: ConnectionSettings,
    readonly memory: AccountMemory = new AccountMemory(),
  ) {
    this.iam = new IAM(configOf(settings))
    // The same resolved credentials, so that the identity is always that of the IAM calls.
    this.sts = new STS({ ...configOf(settings), credentials: this.iam.config.credentials })
    this.iam.middlewareStack.add(remembering(memory), { step: 'initialize', priority: 'high' })
    this.iam.middlewareStack.add(careful('iam', memory, this.writeIds), { step: 'initialize' })
    this.iam.middlewareStack.add(bodyDeadline(settings), { step: 'deserialize', priority: 'low' })
    this.sts.middlewareStack.add(bodyDeadline(settings), { step: 'deserialize', priority: 'low' })
    this.sts.middlewareStack.add(careful('sts', memory, this.writeIds), { step: 'initialize' })
  }

  async identity(): Promise<Identity> {
    const { accessKeyId } = await this.iam.config.credentials()
    if (this.known?.keyId !== accessKeyId) {
      const known = (this.known = { keyId: accessKeyId, identity: this.askIdentity() })
      known.identity.catch(() => this.known === known && delete this.known)
    }
    const identity = await this.known.identity
    // Sessions of one role see the same.
    this.memory.belongsTo(identity.arn.replace(/(:assumed-role\/[^/]+)\/.*/, '$1'))
    return identity
  }

  private async askIdentity(): Promise<Identity> {
    const caller = await this.sts.getCallerIdentity({})
    const arn = required(caller.Arn)
    return { accountId: required(caller.Account), arn, partition: partitionOf(arn) }
  }

  close(): void {
    this.iam.destroy()
    this.sts.destroy()
  }

  /** The keys without which the console would lose this account. */
  async ownKeyIds(): Promise<string[]> {
    const { accessKeyId } = await this.iam.config.credentials()
    return [accessKeyId, ...(await sourceKeyIds(this.settings))]
  }
}
