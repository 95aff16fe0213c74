import { chromium, type Page } from '@playwright/test'
import { withCommand, type Environment } from './command'

/** Runs the built console in a temporary home, and gives `work` its sign-in link and its process id. */
export function withConsole<Value>(
  args: string[],
  work: (link: string, pid: number) => Promise<Value>,
  env?: Environment,
): Promise<Value> {
  return withCommand([...args, '--port', '0', '--no-open'], env, async ({ waitFor, pid }) =>
    work(await waitFor(/http:\S+token=\S+/), pid),
  )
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
