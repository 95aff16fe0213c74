import { randomBytes } from 'node:crypto'
import type { IAMClient } from '@aws-sdk/client-iam'
import { test as base, expect } from '@playwright/test'
import type { SampleFiles } from '../../lib/certificates/testing/openssl'
import { isolatedEnvironment } from '../../scripts/testing/isolated-environment'
import { connectTo, iamClient, startMoto, startSandbox, type Backend } from './backends'
import { signIn, startDeck, type Deck, type LaunchOptions } from './deck'
import { Workspace, type Environment } from './processes'
import { makeSamples } from './samples'
import { SharedBrowser } from './shared-browser'

export { connectTo, expect, iamClient, signIn }

interface WorkerFixtures {
  backendKind: Backend['kind']
  workerSpace: Workspace
  /** Shared by a worker's tests, as is `deck`. Name things with `unique`, and use `launch` for a console to stop. */
  backend: Backend
  deck: Deck
  iam: IAMClient
  sharedBrowser: SharedBrowser
  /** Here and not in its specs, since a spec with a worker fixture of its own needs a new worker and new servers. */
  samples: SampleFiles
}

interface TestFixtures {
  workspace: Workspace
  unique(prefix: string): string
  /** Starts a console for this test, on its own sandbox unless told otherwise. `signIn` opens it. */
  launch(options?: LaunchOptions): Promise<Deck>
  launchSandbox(args?: string[]): Promise<Backend>
  /** Runs the command to its end. */
  iamdeck(args: string[], env?: Environment): Promise<{ code: number | null; stdout: string; stderr: string }>
}

/** The SDK in the test's own process must not read the developer's AWS settings either. */
function isolateSdk(home: string) {
  for (const name of Object.keys(process.env)) if (name.startsWith('AWS_')) delete process.env[name]
  for (const [name, value] of Object.entries(isolatedEnvironment(home))) {
    if (name.startsWith('AWS_')) process.env[name] = value
  }
}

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
  samples: [
    async ({}, provide) => {
      const samples = makeSamples()
      await provide(samples)
      samples.remove()
    },
    { scope: 'worker' },
  ],
  sharedBrowser: [async ({ browser }, provide) => provide(new SharedBrowser(browser)), { scope: 'worker' }],
  context: async ({ sharedBrowser, baseURL }, provide) => {
    await provide(await sharedBrowser.open(baseURL))
    expect(await sharedBrowser.reset(), 'uncaught errors and CSP violations').toEqual([])
  },
  page: async ({ page, deck }, provide, testInfo) => {
    const earlierOutput = deck.output().length
    await signIn(page, deck)
    await provide(page)
    const output = deck.output().slice(earlierOutput)
    if (output && testInfo.status !== testInfo.expectedStatus) await testInfo.attach('console', { body: output })
  },
})
