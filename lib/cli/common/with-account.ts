import type { Connection } from '@/lib/aws/connection/connection'
import { attempt } from '@/lib/aws/connection/errors'
import { withRoute } from '@/lib/aws/connection/routing'
import { connectionTo } from '@/lib/aws/snapshot/connection'
import { describeScan } from '@/lib/model/athena'
import type { ConnectionSettings } from '@/lib/model/connection'
import { ProblemError, refuse, type Result } from '@/lib/model/problem'
import { askHidden } from './ask-hidden'
import { cancelQueriesOnSignal } from './athena'
import { dataFolder } from './data-folder'
import { printable, printLines } from './output'

const NO_TERMINAL =
  'Run this in a terminal, or put a session into the environment with `aws configure export-credentials --format env`.'

/** Connects, and asks at the terminal for each MFA code that this takes. */
async function signIn(connection: Connection): Promise<void> {
  let result: Result<unknown> = await attempt(connection.identity())
  let serial: string | undefined
  while (!result.ok && (result.problem.kind === 'mfa' || result.problem.field === 'code')) {
    const { message, mfaSerial } = result.problem
    if (mfaSerial) serial = mfaSerial
    else await printLines([message], process.stderr)
    const code = await askHidden(`MFA code for ${printable(serial ?? '')}: `)
    if (code === undefined) refuse('mfa', `The profile needs an MFA code for ${serial}.`, NO_TERMINAL)
    result = await attempt(connection.giveMfaCode(code))
  }
  if (!result.ok) throw new ProblemError(result.problem)
}

/** On standard error, so that it is seen beside any format. */
async function tellOfScan(connection: Connection): Promise<void> {
  const scan = (await import('@/lib/account/evidence/evidence')).athenaScanOf(connection)
  if (scan) await printLines([describeScan(scan)], process.stderr)
}

/** Connects for the length of `work`. The sandbox is a copy of the saved one, so a console can be running. */
export async function withAccount<Value>(
  settings: ConnectionSettings | 'sandbox',
  dataDir: string | undefined,
  work: (connection: Connection) => Promise<Value>,
): Promise<Value> {
  if (settings === 'sandbox') {
    const { startEmbeddedSandbox } = await import('../console/embedded-sandbox')
    const sandbox = await startEmbeddedSandbox(dataFolder(dataDir), { unsaved: true })
    return withAccount(sandbox.connection, dataDir, work).finally(sandbox.close)
  }
  if (settings.athena) cancelQueriesOnSignal()
  const result = await attempt(
    withRoute(settings).then(async (routed) => {
      const connection = connectionTo(routed)
      return signIn(connection)
        .then(() => work(connection))
        .finally(() => settings.athena && tellOfScan(connection))
        .finally(() => connection.close())
    }),
  )
  if (!result.ok) throw new Error([result.problem.message, result.problem.advice].filter(Boolean).join(' '))
  return result.value
}
