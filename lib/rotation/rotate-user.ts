import type { EvidenceTools } from '@/lib/account/evidence/evidence'
import { attempt, problemOf } from '@/lib/aws/connection/errors'
import { listKeyDetails } from '@/lib/aws/iam/access-keys'
import type { ChangeContext } from '@/lib/changes/engine/context'
import { runChange } from '@/lib/changes/engine/run'
import { deleteKey, discardKey, setKeyStatus } from '@/lib/changes/keys/access-keys'
import { describeKey } from '@/lib/changes/keys/descriptions'
import { describeHolding, type Holding } from '@/lib/model/destinations'
import type { AccessKeyDetail, Timestamp } from '@/lib/model/entities'
import type { JournalEntry } from '@/lib/model/journal'
import type { PlannedUser } from '@/lib/model/rotation-plan'
import type { Records } from '@/lib/store/store'
import { beginRotation } from './begin'
import { inWords, requireReady } from './destinations'
import { createdKeyId, firstCreation, keyChangesSince, readCallers, withOldKeyStatus } from './facts'
import { Handover, requireWorking } from './handover'
import { NO_CALLERS, stepToBegin, stepToRetire, type Step } from './next-step'
import { rotationRecords, withRotationLocked, type RotationRecord } from './records'

export interface RotationResult {
  user: string
  did: 'created' | 'deactivated' | 'deleted' | 'nothing'
  waitingFor: string | null
  problem: string | null
  /** The earliest time of the next step. */
  dueAt?: Timestamp
  /** What was done, or in a dry run what would be. */
  steps: string[]
}

export interface RunOptions {
  tools: EvidenceTools
  dryRun: boolean
}

type Begun = RotationRecord & { newKeyId: string }

// Room for a slow call, and for this machine's clock to differ from AWS's.
const SAME_MOMENT_MS = 5 * 60_000

export function resultOfWaiting(user: string, step: Step): RotationResult {
  const waiting = step.do === 'wait' ? step : undefined
  const problem = step.do === 'stop' ? step.problem : null
  return { user, did: 'nothing', waitingFor: waiting?.waitingFor ?? null, problem, dueAt: waiting?.dueAt, steps: [] }
}

const describe = (holdings: Holding[]): string =>
  holdings.map((one) => `${describeHolding(one)}${one.problem ? `: ${one.problem}` : '.'}`).join(' ')

/** The key that a cut-off call made, if it made one. The journal has its id, or else the time of the call. */
function keyMadeBy(
  record: RotationRecord,
  user: string,
  keys: AccessKeyDetail[],
  changes: JournalEntry[],
): AccessKeyDetail | undefined {
  const call = firstCreation(changes, user)
  if (!call || call.status === 'failed') return undefined
  const knownId = createdKeyId(call)
  return keys.find(({ id, createdAt }) =>
    knownId
      ? id === knownId
      : id !== record.oldKeyId && Math.abs(Date.parse(createdAt) - Date.parse(call.at)) < SAME_MOMENT_MS,
  )
}

/** One user's turn in a run: it reads the user live, and takes at most the next safe step. */
class Turn {
  readonly result: RotationResult
  private readonly user: string

  constructor(
    private readonly context: ChangeContext,
    private readonly planned: PlannedUser,
    private readonly records: Records<RotationRecord>,
    private readonly options: RunOptions,
  ) {
    this.user = planned.user
    this.result = { user: planned.user, did: 'nothing', waitingFor: null, problem: null, steps: [] }
  }

  async take(): Promise<void> {
    const { context, user } = this
    const keys = await listKeyDetails(context.connection, user)
    const record = await this.records.get(user.toLowerCase())
    const changes = record ? await keyChangesSince(context, record.startedAt) : []
    const oldKey = keys.find(({ id }) => id === record?.oldKeyId)
    const newKey =
      record &&
      (record.newKeyId ? keys.find(({ id }) => id === record.newKeyId) : keyMadeBy(record, user, keys, changes))
    if (record && oldKey && newKey) {
      const current = {
        ...withOldKeyStatus(record, oldKey, changes, Date.now()),
        newKeyId: newKey.id,
        limits: this.limits,
      }
      await this.save(current)
      return this.goOn(current, oldKey, newKey)
    }
    // IAM's lists can lag behind a key that was made a moment ago.
    const mayLag =
      record &&
      oldKey &&
      Date.now() - Date.parse(record.startedAt) < SAME_MOMENT_MS &&
      Object.values(record.deliveries).some(Boolean)
    if (mayLag && !changes.some(({ kind, part }) => /^key\.(delete|discard)$/.test(kind) && part === record.newKeyId))
      return this.wait({ do: 'wait', waitingFor: `IAM to list the new key, ${record.newKeyId}.` })
    if (record) await this.save(undefined)
    const step = stepToBegin(keys, this.planned, Date.now())
    return step.do === 'create' ? this.begin(keys[0]!) : this.wait(step)
  }

  private get limits(): RotationRecord['limits'] {
    const { maxAgeDays, quietDays, inactiveDays } = this.planned
    return { maxAgeDays, quietDays, inactiveDays }
  }

  private wait(step: Step): void {
    const { waitingFor, problem, dueAt } = resultOfWaiting(this.user, step)
    Object.assign(this.result, { waitingFor, problem, dueAt })
  }

  private async save(record: RotationRecord | undefined): Promise<void> {
    const name = this.user.toLowerCase()
    if (!this.options.dryRun) await (record ? this.records.put(name, record) : this.records.delete(name))
  }

  /** In a dry run, it only notes the step. */
  private async perform(step: string, did: RotationResult['did'], work: () => Promise<unknown>): Promise<void> {
    if (!this.options.dryRun) {
      await work()
      this.result.did = did
    }
    this.result.steps.push(step)
  }

  private async begin(oldKey: AccessKeyDetail): Promise<void> {
    const { context, user, planned, options } = this
    await requireReady(context.connection, planned.deliverTo, oldKey.id, { probe: !options.dryRun })
    const deliveries = planned.deliverTo.map((destination) => `Deliver it to ${destination}`)
    if (options.dryRun) return void this.result.steps.push(`Create a key to replace ${oldKey.id}`, ...deliveries)

    const begun = await attempt(
      beginRotation(context, user, { oldKeyId: oldKey.id, wasShown: false, limits: this.limits }),
    )
    if (!begun.ok) {
      const cleanUp =
        begun.problem.kind === 'unclear'
          ? 'If a key was made, the next run deletes it and begins again.'
          : begun.problem.advice
      return void (this.result.problem = inWords({ ...begun.problem, advice: cleanUp }))
    }
    const { record, done } = begun.value
    const { id, secret } = done.output
    this.result.did = 'created'
    this.result.steps.push(`Create key ${id} to replace ${oldKey.id}`)
    const handover = new Handover(context, user, record, planned.deliverTo)
    const tested = await attempt(requireWorking(context, user, id, secret))
    if (!tested.ok)
      return this.discard(record, `The new key could not be tested, so it was not delivered. ${tested.problem.message}`)
    if (!(await handover.deliver(secret))) return this.giveUp(record, handover)
    this.result.steps.push(...deliveries)
    this.result.waitingFor = `The first real use of the new key, ${id}.`
    const description = oldKey.description.ok && oldKey.description.value
    // Only a label, which the old key's deletion hands over in any case.
    if (description)
      await attempt(runChange(context, describeKey, { userName: user, keyId: id, seen: '', description }))
  }

  private async giveUp(record: Begun, handover: Handover): Promise<void> {
    await handover.putBack()
    const state = `The new key was not delivered everywhere. ${describe(handover.report)}`
    if (handover.report.every(({ holds }) => holds === 'old')) return this.discard(record, state)
    this.result.problem = `${state} Both keys stay active, the new one being ${record.newKeyId}, and the next run tries again.`
  }

  /** For a new key that no destination holds. The change itself refuses once the key shows use. */
  private async discard({ newKeyId, oldKeyId }: Begun, problem?: string): Promise<void> {
    const input = { userName: this.user, keyId: newKeyId, others: [{ id: oldKeyId, status: 'Active' }] }
    const did = this.result.did === 'created' ? 'nothing' : 'deleted'
    const work = (): Promise<unknown> => runChange(this.context, discardKey, input).then(() => this.save(undefined))
    const discarded = await attempt(this.perform(`Delete key ${newKeyId}, which no destination holds`, did, work))
    const end = discarded.ok
      ? problem && `Key ${newKeyId} was deleted again.`
      : `Key ${newKeyId} is active, nobody has its secret, and it could not be deleted: ${discarded.problem.message}`
    this.result.problem = [problem, end].filter(Boolean).join(' ') || null
  }

  /** After a crash or a failure. */
  private async finishDelivery(record: Begun, handover: Handover): Promise<void> {
    const holdings = await handover.look()
    if (holdings.every(({ holds }) => holds === 'old')) return this.discard(record)
    const step = `Finish delivering key ${record.newKeyId}`
    if (this.options.dryRun) return void this.result.steps.push(step)
    if (!(await handover.deliver())) return this.giveUp(record, handover)
    this.result.steps.push(step)
    this.result.waitingFor = `The first real use of the new key, ${record.newKeyId}.`
  }

  private async goOn(record: Begun, oldKey: AccessKeyDetail, newKey: AccessKeyDetail): Promise<void> {
    const { context, user: userName, planned, options } = this
    const handover = new Handover(context, userName, record, planned.deliverTo)
    // A key whose secret a person saw may be anywhere, so it is never given up unattended.
    if (!record.isDelivered && !record.wasShown && newKey.status === 'Active')
      return this.finishDelivery(record, handover)

    const needsCallers = oldKey.status === 'Active' && !record.wasReactivated
    const callers = needsCallers
      ? await readCallers(context, options.tools, [oldKey.id, newKey.id], { live: true })
      : NO_CALLERS
    const step = stepToRetire({ oldKey, newKey, record, callers }, planned, Date.now())
    if (step.do === 'wait' || step.do === 'stop') return this.wait(step)

    // Something may have put the old key back, or the plan may have gained a destination.
    const isUnverifiable = ({ destination }: Holding): boolean =>
      record.wasShown && destination.startsWith('github:') && !record.deliveries[destination]
    const behind = (await handover.look()).filter((one) => one.holds !== 'new' && !isUnverifiable(one))
    if (behind.length > 0)
      return this.wait({
        do: 'stop',
        problem: `The old key stays until every destination has the new one. ${describe(behind)}`,
      })

    const input = { userName, keyId: oldKey.id, replacementId: newKey.id }
    if (step.do === 'delete')
      return this.perform(`Delete key ${oldKey.id}`, 'deleted', () =>
        runChange(context, deleteKey, input).then(() => this.save(undefined)),
      )
    await this.perform(`Deactivate key ${oldKey.id}`, 'deactivated', async () => {
      await runChange(context, setKeyStatus, { ...input, status: 'Inactive' })
      const inactive = { ...record, inactiveSince: new Date().toISOString() }
      await this.save(inactive)
      this.wait(
        stepToRetire(
          { oldKey: { ...oldKey, status: 'Inactive' }, newKey, record: inactive, callers },
          planned,
          Date.now(),
        ),
      )
    })
  }
}

/** It never throws: whatever goes wrong is this user's problem alone. */
export async function rotateUser(
  context: ChangeContext,
  planned: PlannedUser,
  options: RunOptions,
): Promise<RotationResult> {
  const turn = new Turn(context, planned, await rotationRecords(context), options)
  await withRotationLocked(context, planned.user, () => turn.take()).catch((error: unknown) => {
    turn.result.problem = inWords(problemOf(error))
  })
  return turn.result
}
