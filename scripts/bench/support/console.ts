import { chromium, type Page } from '@playwright/test'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { isolatedEnvironment } from '../../testing/isolated-environment'

/** Runs the built console in a temporary home, and gives `work` its sign-in link. */
export async function withConsole<Value>(args: string[], work: (link: string) => Promise<Value>): Promise<Value> {
  const home = mkdtempSync(join(tmpdir(), 'iamdeck-bench-'))
  const child = spawn(
    process.execPath,
    ['dist/cli/iamdeck.js', ...args, '--port', '0', '--no-open', '--data-dir', home],
    {
      env: isolatedEnvironment(home) as unknown as NodeJS.ProcessEnv,
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  )
  const exited = once(child, 'close')
  try {
    for await (const line of createInterface(child.stdout)) {
      const link = /http:\S+token=\S+/.exec(line)?.[0]
      if (link) return await work(link)
    }
    throw new Error('The console did not start.')
  } finally {
    child.kill()
    await exited
    rmSync(home, { recursive: true, force: true })
  }
}

export async function withBrowser<Value>(work: (newPage: () => Promise<Page>) => Promise<Value>): Promise<Value> {
  const setup = '../../setup/browser.mjs'
  const { ensureBrowser } = (await import(setup)) as { ensureBrowser: () => Promise<string> }
  const args = ['--disable-background-networking', '--disable-gpu', '--disable-software-rasterizer']
  const browser = await chromium.launch({ executablePath: await ensureBrowser(), args })
  try {
    return await work(() => browser.newPage({ viewport: { width: 1440, height: 900 } }))
  } finally {
    await browser.close()
  }
}
