import { randomBytes } from 'node:crypto'
import type { IAMClient } from '@aws-sdk/client-iam'
import { test as base, expect, type BrowserContext } from '@playwright/test'
import { isolatedEnvironment } from '../../scripts/testing/isolated-environment'
import { connectTo, iamClient, startMoto, startSandbox, type Backend } from './backends'
import { startDeck, type Deck, type LaunchOptions } from './deck'
import { Workspace, type Environment } from './processes'

export { connectTo, expect, iamClient }

interface WorkerFixtures {
  backendKind: Backend['kind']
  workerSpace: Workspace
  /** Shared by a worker's tests, as is `deck`. Name things with `unique`, and use `launch` for a console to stop. */
  backend: Backend
  deck: Deck
  iam: IAMClient
}

interface TestFixtures {
  workspace: Workspace
  unique(prefix: string): string
  /** Starts a console for this test, on its own sandbox unless told otherwise. `page.goto(it.link)` signs in. */
  launch(options?: LaunchOptions): Promise<Deck>
  launchSandbox(args?: string[]): Promise<Backend>
  /** Runs the command to its end. */
  iamdeck(args: string[], env?: Environment): Promise<{ code: number | null; stdout: string; stderr: string }>
}

/** Collects uncaught errors and CSP violations from every page of the context. */
async function watchForFaults(context: BrowserContext) {
  const faults: string[] = []
  context.on('weberror', (webError) => faults.push(`Uncaught: ${webError.error().stack || webError.error().message}`))
  await context.exposeFunction('reportCspViolation', (violation: string) => faults.push(`CSP: ${violation}`))
  await context.addInitScript(() =>
    addEventListener('securitypolicyviolation', (event) =>
      Reflect.get(
        window,
        'reportCspViolation',
      )(`${event.violatedDirective} blocked ${event.blockedURI} at ${event.sourceFile}:${event.lineNumber}`),
    ),
  )
  return faults
}

/** The SDK in the test's own process must not read the developer's AWS settings either. */
function isolateSdk(home: string) {
  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name]
  for (const [name, value] of Object.entries(isolatedEnvironment(home))) {
    if (name.startsWith('AWS_')) process.env[name] = value
  }
}

const OVERVIEW_READ = /\/api\/[^/]+\/overview\b/

const startsServer = { scope: 'worker', timeout: 180_000 } as const

export const test = base.extend<TestFixtures, WorkerFixtures>({
  backendKind: ['sandbox', { scope: 'worker', option: true }],
  workerSpace: [
    async ({}, provide) => {
      const workspace = new Workspace()
      isolateSdk(workspace.home)
      await provide(workspace)
      await workspace.dispose()
    },
    { scope: 'worker', auto: true },
  ],
  backend: [
    async ({ workerSpace, backendKind }, provide) =>
      provide(await (backendKind === 'moto' ? startMoto(workerSpace) : startSandbox(workerSpace))),
    startsServer,
  ],
  deck: [
    async ({ workerSpace, backend }, provide) => provide(await startDeck(workerSpace, connectTo(backend))),
    startsServer,
  ],
  iam: [async ({ backend }, provide) => provide(iamClient(backend)), { scope: 'worker' }],

  workspace: async ({}, provide) => {
    const workspace = new Workspace()
    await provide(workspace)
    await workspace.dispose()
  },
  unique: async ({}, provide) => provide((prefix) => `${prefix}-${randomBytes(4).toString('hex')}`),
  launch: async ({ workspace }, provide) => provide((options) => startDeck(workspace, options)),
  launchSandbox: async ({ workspace }, provide) => provide((args) => startSandbox(workspace, args)),
  iamdeck: async ({ workspace }, provide) =>
    provide(async (args, env) => {
      const { exited, printed } = workspace.iamdeck(args, env)
      return { code: await exited, stdout: printed.stdout, stderr: printed.stderr }
    }),

  baseURL: async ({ deck }, provide) => provide(deck.url),
  context: async ({ context }, provide) => {
    const faults = await watchForFaults(context)
    await provide(context)
    expect(faults, 'uncaught errors and CSP violations').toEqual([])
  },
  page: async ({ page, deck }, provide, testInfo) => {
    const earlierOutput = deck.output().length
    // The first Overview stays loading. Its audit would go on calling IAM, and use up the faults that a test sets.
    const audit = page.waitForRequest(OVERVIEW_READ)
    await page.route(OVERVIEW_READ, () => {}, { times: 1 })
    await page.goto(deck.link)
    await audit
    await provide(page)
    const output = deck.output().slice(earlierOutput)
    if (output && testInfo.status !== testInfo.expectedStatus) await testInfo.attach('console', { body: output })
  },
})
