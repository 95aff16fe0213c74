import { defineConfig } from '@playwright/test'
import { findBrowser } from './scripts/setup/browser.mjs'
import { findMoto, isMotoRequired, MOTO_MISSING } from './scripts/setup/moto.mjs'

// Workers load this file too, and inherit what was found here.
process.env.IAMDECK_BROWSER ||= findBrowser() ?? ''
process.env.IAMDECK_MOTO ||= findMoto() ?? ''
const hasMoto = Boolean(process.env.IAMDECK_MOTO)
if (!hasMoto && isMotoRequired()) throw new Error(`IAMDECK_REQUIRE_MOTO is set, but ${MOTO_MISSING}.`)

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './scripts/testing/postgres-setup.mjs',
  testMatch: '**/*.spec.ts',
  // One more than two cores, since the tests of faults mostly wait.
  workers: 3,
  fullyParallel: true,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  // Nothing here asserts on time; the limits only end a hang on a busy machine.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: {
    actionTimeout: 30_000,
    navigationTimeout: 60_000,
    viewport: { width: 1440, height: 900 },
    // Without a GPU, every spinner takes a large part of a core.
    contextOptions: { reducedMotion: 'reduce' },
    locale: 'en-GB',
    timezoneId: 'UTC',
    // A trace slows every test. Ask for one with `npx playwright test NAME --trace on`.
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: process.env.IAMDECK_BROWSER || undefined,
      args: [
        '--disable-background-networking',
        '--disable-gpu',
        '--disable-software-rasterizer',
        // A page is gone before optimised code has paid for itself.
        '--js-flags=--no-maglev --no-opt --single-threaded-gc',
        '--no-proxy-server',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
      ],
    },
  },
  projects: [
    { name: 'sandbox', use: { backendKind: 'sandbox' } },
    ...(hasMoto ? [{ name: 'moto', grep: /@moto\b/, use: { backendKind: 'moto' }, workers: 2 }] : []),
  ],
})
