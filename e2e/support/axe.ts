import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect, test, type Page } from '@playwright/test'
import type Axe from 'axe-core'

declare const axe: typeof Axe

const AXE_FILE = createRequire(import.meta.url).resolve('axe-core/axe.min.js')

/** The themes differ in colours alone, and these are the rules that look at colours. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block']

/** Half-way through a transition, colours have a contrast that nobody reads at. Endless animations are left alone. */
function animationsFinished(page: Page) {
  return page.evaluate(async () => {
    const finite = document.getAnimations().filter(({ effect }) => effect?.getComputedTiming().endTime !== Infinity)
    await Promise.allSettled(finite.map((animation) => animation.finished))
  })
}

/** Loading axe takes longer than running it, so a document gets it once. The pages have no frames. */
async function loadAxe(page: Page) {
  if (await page.evaluate(() => 'axe' in window)) return
  await page.evaluate(readFileSync(AXE_FILE, 'utf8'))
}

/** By the named rules, or by all of them. */
function violationsIn(page: Page, rules?: string[]) {
  return page.evaluate(async (runOnly) => {
    const { violations } = await axe.run(document, { resultTypes: ['violations'], ...(runOnly && { runOnly }) })
    return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`))
  }, rules)
}

/** Runs axe on the page as it stands, in dark and then in light. */
export async function expectAccessible(page: Page) {
  // Each journey on moto also runs on the sandbox, with the same screens.
  if (test.info().project.name === 'moto') return
  await loadAxe(page)
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    await animationsFinished(page)
    const found = await violationsIn(page, colorScheme === 'dark' ? COLOUR_RULES : undefined)
    expect(found, `accessibility in ${colorScheme}`).toEqual([])
  }
}
