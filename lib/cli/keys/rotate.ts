import { evidenceToolsIn } from '@/lib/account/evidence/evidence'
import { WriteExchange } from '@/lib/account/write-exchange'
import type { Connection } from '@/lib/aws/connection/connection'
import { findChange } from '@/lib/changes'
import { journalAccount, localActor } from '@/lib/changes/engine/context'
import type { ConnectionSettings } from '@/lib/model/connection'
import type { PlannedUser } from '@/lib/model/rotation-plan'
import { MOST_PLAN_BYTES, readPlan } from '@/lib/rotation/plan-file'
import type { RotationResult } from '@/lib/rotation/rotate-user'
import { runPlan } from '@/lib/rotation/unattended'
import { openStore } from '@/lib/store/open'
import { scanTrail } from '@/lib/usage/read/scan'
import { chooseConnection, type ConnectionOptions } from '../common/connection'
import { prepareDataFolder } from '../common/data-folder'
import { printJson, printLines } from '../common/output'
import { readInput } from '../common/read-input'
import { withAccount } from '../common/with-account'

export interface RotateOptions extends ConnectionOptions {
  plan: string
  trail?: string[]
  dataDir?: string
  dryRun?: boolean
  json?: boolean
}

async function loadPlan(file: string): Promise<PlannedUser[]> {
  const bytes = await readInput(file, MOST_PLAN_BYTES)
  if (bytes.length > MOST_PLAN_BYTES) throw new Error(`${file} is larger than 2 MB, which no plan needs.`)
  try {
    return readPlan(bytes)
  } catch (error) {
    throw new Error(`${file}: ${(error as Error).message} Nothing was run.`)
  }
}

/** Unlike a command that only reads, this needs the saved sandbox itself, not a copy. */
async function withSavedSandbox<Value>(
  folder: string,
  work: (settings: ConnectionSettings) => Promise<Value>,
): Promise<Value> {
  const sandbox = await (await import('../console/embedded-sandbox')).startEmbeddedSandbox(folder)
  try {
    if (!sandbox.saved) throw new Error('A console has the sandbox open. Stop it first, or give another --data-dir.')
    return await work(sandbox.connection)
  } finally {
    await sandbox.close()
  }
}

function linesOf({ user, did, waitingFor, problem, steps }: RotationResult, dryRun: boolean): string[] {
  return [
    `${user}: ${did === 'nothing' ? (problem ? 'problem' : steps.length > 0 && dryRun ? 'due' : steps.length > 0 ? 'delivered' : 'waiting') : did}`,
    ...steps.map((step) => `  ${dryRun ? 'Would' : 'Did'}: ${step}`),
    ...(waitingFor ? [`  Waiting for: ${waitingFor}`] : []),
    ...(problem ? [`  Problem: ${problem}`] : []),
  ]
}

export async function runRotate(options: RotateOptions): Promise<void> {
  if (options.snapshot)
    throw new Error('A snapshot holds no keys, and cannot be changed. Name the account with --profile NAME or --aws.')
  const plan = await loadPlan(options.plan)
  const chosen = chooseConnection(options, process.env)
  // A cron job whose credentials have gone missing must fail, not rotate the sample company's keys and report success.
  if (chosen === 'sandbox' && !options.sandbox)
    throw new Error('Name the account with --profile NAME, --aws or --sandbox.')
  const folder = await prepareDataFolder(options.dataDir)
  const dryRun = Boolean(options.dryRun)

  async function run(connection: Connection): Promise<RotationResult[]> {
    const store = openStore(folder)
    const tools = evidenceToolsIn(store, await journalAccount(connection), folder, scanTrail)
    const context = { connection, store, find: findChange, actor: localActor(), permit: async () => {} }
    const exchange = new WriteExchange(store.notices)
    exchange.join(connection)
    return runPlan(context, plan, { tools, dryRun }).finally(() => exchange.sent().then(store.close))
  }
  const runOn = (settings: ConnectionSettings): Promise<RotationResult[]> =>
    withAccount({ ...settings, trails: options.trail ?? settings.trails }, folder, run)
  const results = await (chosen === 'sandbox' ? withSavedSandbox(folder, runOn) : runOn(chosen))

  await (options.json ? printJson(results) : printLines(results.flatMap((result) => linesOf(result, dryRun))))
  process.exitCode = results.some(({ problem }) => problem) ? 1 : 0
}
