import { AxeBuilder } from '@axe-core/playwright'
import { expect, test, type Page } from '@playwright/test'

/** The themes differ in colours alone, and these are the rules that look at colours. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block']

/** Half-way through a transition, colours have a contrast that nobody reads at. Endless animations are left alone. */
function animationsFinished(page: Page) {
  return page.evaluate(async () => {
    const finite = document.getAnimations().filter(({ effect }) => effect?.getComputedTiming().endTime !== Infinity)
    await Promise.allSettled(finite.map((animation) => animation.finished))
  })
}

/** Runs axe on the page as it stands, in dark and then in light. */
export async function expectAccessible(page: Page) {
  // Each journey on moto also runs on the sandbox, with the same screens.
  if (test.info().project.name === 'moto') return
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    await animationsFinished(page)
    // The pages have no frames, so axe needs no second page to gather its results in.
    const axe = new AxeBuilder({ page }).setLegacyMode().options({ resultTypes: ['violations'] })
    const { violations } = await (colorScheme === 'dark' ? axe.withRules(COLOUR_RULES) : axe).analyze()
    const found = violations.flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`),
    )
    expect(found, `accessibility in ${colorScheme}`).toEqual([])
  }
}
